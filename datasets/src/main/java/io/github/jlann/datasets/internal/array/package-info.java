/** Readers of binary formats that hold a matrix of numbers. */
@NullMarked
package io.github.jlann.datasets.internal.array;

import org.jspecify.annotations.NullMarked;
