/**
 * JLANN on Apache Spark. Start at {@link io.github.jlann.spark.ShardedIndex} or {@link
 * io.github.jlann.spark.JlannEmbedder}.
 */
@NullMarked
package io.github.jlann.spark;

import org.jspecify.annotations.NullMarked;
