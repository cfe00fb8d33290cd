/** A durable vector store, and a vectors format for Lucene. */
module io.github.jlann.store {
  requires transitive io.github.jlann.query;
  requires transitive org.apache.lucene.core;
  requires io.github.jlann.index;
  requires io.github.jlann.kernels;
  requires org.apache.lucene.analysis.common;
  requires static org.jspecify;

  exports io.github.jlann.store;

  provides org.apache.lucene.codecs.KnnVectorsFormat with
      io.github.jlann.store.JlannVectorsFormat;
}
