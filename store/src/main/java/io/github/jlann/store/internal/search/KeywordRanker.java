package io.github.jlann.store.internal.search;

import static org.apache.lucene.search.DocIdSetIterator.NO_MORE_DOCS;

import io.github.jlann.query.internal.state.RowSet;
import io.github.jlann.store.internal.document.Documents;
import io.github.jlann.store.internal.read.Leaf;
import io.github.jlann.store.internal.read.Match;
import io.github.jlann.store.internal.read.StoredLeaf;
import io.github.jlann.store.internal.read.TextIndex;
import io.github.jlann.store.internal.read.View;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.ReaderUtil;
import org.apache.lucene.index.Term;
import org.apache.lucene.index.TermStates;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.BoostQuery;
import org.apache.lucene.search.BulkScorer;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.LeafCollector;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.search.Weight;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * Ranks by {@link Bm25}, whose statistics ignore the filter.
 *
 * <p>Lucene scores a segment one document at a time, and skips those that cannot make the top. But
 * it holds about 11 KB for each term. So a long query is scored one term at a time, into an array
 * of sums, and so are recent rows, which Lucene does not have.
 */
final class KeywordRanker implements Ranker {
  /** Lucene gets at most this many terms, which take it about 3 MB. */
  private static final int MAX_CLAUSES = 256;

  /** Sums are kept, and the time is checked, for this many rows at a time. */
  private static final int WINDOW = 1 << 19;

  /**
   * The terms that some row has, with their weights. Look-ups in order share most of their work.
   */
  private final SortedMap<BytesRef, Float> terms;

  private final Bm25 bm25;
  private final BooleanSupplier outOfTime;

  /** The query for Lucene, unless it is too long. */
  private final @Nullable Weight weight;

  /** No more documents than this have any of the terms. */
  private final long mostMatches;

  KeywordRanker(View view, Map<BytesRef, Float> counts, BooleanSupplier outOfTime)
      throws IOException {
    this.outOfTime = outOfTime;
    terms = new TreeMap<>(counts);
    bm25 = new Bm25(view.reader(), view.allLeaves());
    boolean isShort = terms.size() <= Math.min(MAX_CLAUSES, IndexSearcher.getMaxClauseCount());
    for (Leaf leaf : isShort ? view.recentLeaves() : view.allLeaves()) {
      TextIndex texts = leaf.texts();
      for (BytesRef term : terms.keySet()) {
        bm25.count(term, texts.docFreq(term));
      }
    }
    weight = isShort ? weighInSegments() : null;
    terms.keySet().removeIf(term -> bm25.docFreq(term) == 0);
    mostMatches = terms.keySet().stream().mapToLong(bm25::docFreq).sum();
  }

  /** Looks each term up once, both for the statistics and for the search. */
  private Weight weighInSegments() throws IOException {
    BooleanQuery.Builder any = new BooleanQuery.Builder();
    for (Map.Entry<BytesRef, Float> count : terms.entrySet()) {
      Term term = new Term(Documents.TEXT, count.getKey());
      TermStates states = TermStates.build(bm25, term, true);
      if (states.docFreq() > 0) {
        bm25.count(count.getKey(), states.docFreq());
        any.add(
            new BoostQuery(new TermQuery(term, states), count.getValue()),
            BooleanClause.Occur.SHOULD);
      }
    }
    return bm25.createWeight(any.build(), ScoreMode.TOP_SCORES, 1);
  }

  @Override
  public List<Match> top(List<View.Part> parts, int k) throws IOException {
    return collect(parts, k, false).drain();
  }

  /** The k best, and if asked the further ones that have the score of the last. */
  BestTexts collect(List<View.Part> parts, int k, boolean keepsTies) throws IOException {
    int wanted = (int) Math.min(k, Math.min(mostMatches, View.count(parts)));
    BestTexts best = new BestTexts(Math.max(1, wanted), keepsTies);
    for (View.Part part : wanted == 0 ? List.<View.Part>of() : View.inStoredOrder(parts)) {
      if (weight != null && part.leaf() instanceof StoredLeaf) {
        scoreByDocument(part, weight, best);
      } else {
        scoreByTerm(part, best);
      }
    }
    return best;
  }

  private void scoreByDocument(View.Part part, Weight query, BestTexts best) throws IOException {
    List<LeafReaderContext> leaves = bm25.getLeafContexts();
    LeafReaderContext leaf = leaves.get(ReaderUtil.subIndex(part.leaf().base(), leaves));
    BulkScorer scorer = query.bulkScorer(leaf);
    if (scorer != null) {
      LeafCollector collector = best.collector(leaf.docBase);
      Bits rows = part.rows() instanceof RowSet.All ? null : new Rows(part);
      for (int row = 0; row != NO_MORE_DOCS && !outOfTime.getAsBoolean(); ) {
        row = scorer.score(collector, rows, row, (int) Math.min(NO_MORE_DOCS, (long) row + WINDOW));
      }
      collector.finish();
    }
  }

  private void scoreByTerm(View.Part part, BestTexts best) throws IOException {
    TextIndex texts = part.leaf().texts();
    int rows = texts.count() == 0 ? 0 : part.leaf().rowCount();
    double[] scores = new double[Math.min(WINDOW, rows)];
    for (int from = 0; from < rows; from += Math.min(WINDOW, rows - from)) {
      Arrays.fill(scores, 0);
      for (Map.Entry<BytesRef, Float> term : terms.entrySet()) {
        if (outOfTime.getAsBoolean()) {
          return;
        }
        texts.addScores(term.getKey(), bm25.scorer(term.getKey(), term.getValue()), from, scores);
      }
      for (int i = 0; i < scores.length; i++) {
        if (scores[i] > 0 && part.rows().contains(from + i)) {
          best.offer(part.leaf().base() + from + i, (float) scores[i]);
        }
      }
    }
  }

  private record Rows(View.Part part) implements Bits {
    @Override
    public boolean get(int row) {
      return part.rows().contains(row);
    }

    @Override
    public int length() {
      return part.leaf().rowCount();
    }
  }
}
