package io.github.jlann.store.internal.search;

import io.github.jlann.store.internal.document.Documents;
import io.github.jlann.store.internal.read.Leaf;
import io.github.jlann.store.internal.read.TextIndex;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.CollectionStatistics;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.TermStatistics;
import org.apache.lucene.search.similarities.Similarity.SimScorer;
import org.apache.lucene.util.BytesRef;

/**
 * Lucene's BM25 with the statistics of a whole view, so that an entry scores the same in memory as
 * it will in a segment. For one query.
 */
final class Bm25 extends IndexSearcher {
  private record Weighting(float weight, int docFreq) {}

  private final Map<BytesRef, Integer> docFreqs = new HashMap<>();
  private final long texts;
  private final long tokens;

  /** A scorer takes a kilobyte, and most terms of a long query can share one. */
  private final Map<Weighting, SimScorer> scorers = new HashMap<>();

  Bm25(IndexReader segments, List<Leaf> leaves) throws IOException {
    super(segments);
    setQueryCache(null);
    long allTexts = 0;
    long allTokens = 0;
    for (Leaf leaf : leaves) {
      TextIndex index = leaf.texts();
      allTexts += index.count();
      allTokens += index.tokens();
    }
    texts = allTexts;
    tokens = allTokens;
  }

  /** Notes that this many more rows have a term. All must be noted before any is scored. */
  void count(BytesRef term, int rows) {
    if (rows > 0) {
      docFreqs.merge(term, rows, Integer::sum);
    }
  }

  /** The number of rows that have a term. */
  int docFreq(BytesRef term) {
    return docFreqs.getOrDefault(term, 0);
  }

  /** The scorer of a term that some row has, and that has this weight in the query. */
  SimScorer scorer(BytesRef term, float weight) {
    return scorers.computeIfAbsent(
        new Weighting(weight, docFreq(term)),
        absent ->
            getSimilarity().scorer(weight, collectionStatistics(Documents.TEXT), statistics(term)));
  }

  /** BM25 reads only the number of texts and of their tokens. */
  @Override
  public CollectionStatistics collectionStatistics(String field) {
    return new CollectionStatistics(field, texts, texts, tokens, texts);
  }

  @Override
  public TermStatistics termStatistics(Term term, int docFreq, long totalTermFreq) {
    return statistics(term.bytes());
  }

  private TermStatistics statistics(BytesRef term) {
    return new TermStatistics(term, docFreq(term), docFreq(term));
  }
}
