package io.github.jlann.store.internal.read;

import java.io.IOException;
import java.util.function.IntPredicate;
import org.apache.lucene.search.similarities.Similarity.SimScorer;
import org.apache.lucene.util.BytesRef;

/** The terms of a leaf's texts. Deleted rows count too, as in Lucene. For one thread. */
public interface TextIndex {
  /** The number of rows that have a term. */
  int count() throws IOException;

  /** How many of those pass a test. */
  int count(IntPredicate rows) throws IOException;

  /** The number of terms in all rows, with their repeats. */
  long tokens() throws IOException;

  /** The number of rows that have this term. */
  int docFreq(BytesRef term) throws IOException;

  /** Adds a term's score in row {@code from + i} to {@code scores[i]}. */
  void addScores(BytesRef term, SimScorer scorer, int from, double[] scores) throws IOException;
}
