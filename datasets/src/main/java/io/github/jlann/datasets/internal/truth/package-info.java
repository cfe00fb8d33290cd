/** Exact nearest neighbours, to judge an index against. */
@NullMarked
package io.github.jlann.datasets.internal.truth;

import org.jspecify.annotations.NullMarked;
