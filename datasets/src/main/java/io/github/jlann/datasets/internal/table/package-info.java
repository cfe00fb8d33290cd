/** Finds the vector, the id and the metadata among the columns of a CSV, JSON or Parquet file. */
@NullMarked
package io.github.jlann.datasets.internal.table;

import org.jspecify.annotations.NullMarked;
