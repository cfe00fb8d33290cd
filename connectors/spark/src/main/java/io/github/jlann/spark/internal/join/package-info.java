/** The joins over shards: the k nearest rows to each query, and the pairs within a radius. */
@NullMarked
package io.github.jlann.spark.internal.join;

import org.jspecify.annotations.NullMarked;
