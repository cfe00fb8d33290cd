/**
 * Vectors on disk. {@link io.github.jlann.store.VectorStore} is a durable store with ids and
 * metadata, and {@link io.github.jlann.store.JlannVectorsFormat} puts the same index into any
 * Lucene application.
 */
@NullMarked
package io.github.jlann.store;

import org.jspecify.annotations.NullMarked;
