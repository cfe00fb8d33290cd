/** Readers of delimited text and of word vectors. */
@NullMarked
package io.github.jlann.datasets.internal.text;

import org.jspecify.annotations.NullMarked;
