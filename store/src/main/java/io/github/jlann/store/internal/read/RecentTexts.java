package io.github.jlann.store.internal.read;

import io.github.jlann.store.internal.text.AnalyzedText;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.lucene.search.similarities.Similarity.SimScorer;
import org.apache.lucene.util.ArrayUtil;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * The texts of recent rows at one moment. Later moments append to the same storage, and each
 * ignores the rows from its end on.
 */
final class RecentTexts implements TextIndex {
  /** The rows with one term, as a linked list from the last to the first. */
  private record Posting(int row, int frequency, int docFreq, @Nullable Posting earlier) {}

  private final Map<BytesRef, Posting> postings;
  private final byte[] norms;
  private final int end;
  private final int count;
  private final long tokens;

  RecentTexts() {
    this(new ConcurrentHashMap<>(), new byte[0], 0, 0, 0);
  }

  private RecentTexts(
      Map<BytesRef, Posting> postings, byte[] norms, int end, int count, long tokens) {
    this.postings = postings;
    this.norms = norms;
    this.end = end;
    this.count = count;
    this.tokens = tokens;
  }

  /** These and the text of a later row. Only the latest moment can be added to. */
  RecentTexts plus(int row, AnalyzedText text) {
    assert row >= end : "rows come in order";
    if (text.tokens() == 0) {
      return this;
    }
    text.frequencies()
        .forEach(
            (term, frequency) ->
                postings.compute(
                    term,
                    (unused, last) ->
                        new Posting(row, frequency, last == null ? 1 : last.docFreq() + 1, last)));
    byte[] grown = ArrayUtil.grow(norms, row + 1);
    grown[row] = text.norm();
    return new RecentTexts(postings, grown, row + 1, count + 1, tokens + text.tokens());
  }

  @Override
  public int count() {
    return count;
  }

  @Override
  public int count(IntPredicate rows) {
    return (int) IntStream.range(0, end).filter(row -> norms[row] != 0).filter(rows).count();
  }

  @Override
  public long tokens() {
    return tokens;
  }

  private @Nullable Posting lastBefore(int row, BytesRef term) {
    Posting posting = postings.get(term);
    while (posting != null && posting.row() >= row) {
      posting = posting.earlier();
    }
    return posting;
  }

  @Override
  public int docFreq(BytesRef term) {
    Posting last = lastBefore(end, term);
    return last == null ? 0 : last.docFreq();
  }

  @Override
  public void addScores(BytesRef term, SimScorer scorer, int from, double[] scores) {
    Posting posting = lastBefore(Math.min(end, from + scores.length), term);
    for (; posting != null && posting.row() >= from; posting = posting.earlier()) {
      scores[posting.row() - from] +=
          scorer.score((float) posting.frequency(), norms[posting.row()]);
    }
  }
}
