/** Reads and writes vector files. Start at {@link io.github.jlann.datasets.VectorFiles}. */
@NullMarked
package io.github.jlann.datasets;

import org.jspecify.annotations.NullMarked;
