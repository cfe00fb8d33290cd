/** The reader of Parquet. */
@NullMarked
package io.github.jlann.datasets.internal.parquet;

import org.jspecify.annotations.NullMarked;
