package io.github.jlann.store.internal.search;

import io.github.jlann.store.internal.read.Match;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.lucene.search.LeafCollector;
import org.apache.lucene.search.Scorable;
import org.apache.lucene.util.ArrayUtil;
import org.apache.lucene.util.LongHeap;
import org.jspecify.annotations.Nullable;

/**
 * The documents with the best BM25 scores, which must be offered in ascending order. Of equal
 * scores the earlier document wins, as in Lucene, but those that lose by that alone can be kept
 * too.
 */
final class BestTexts {
  /** Scores are not negative, so their bits sort as they do. Each has its document below it. */
  private final LongHeap worstFirst;

  private final int capacity;
  private final boolean keepsTies;
  private int[] tied = new int[0];
  private int tiedCount;

  BestTexts(int capacity, boolean keepsTies) {
    worstFirst = new LongHeap(capacity);
    this.capacity = capacity;
    this.keepsTies = keepsTies;
  }

  private static float scoreOf(long packed) {
    return Float.intBitsToFloat((int) (packed >>> Integer.SIZE));
  }

  private static int docOf(long packed) {
    return Integer.MAX_VALUE - (int) packed;
  }

  void offer(int doc, float score) {
    long packed = (long) Float.floatToIntBits(score) << Integer.SIZE | (Integer.MAX_VALUE - doc);
    if (worstFirst.size() < capacity) {
      worstFirst.push(packed);
      return;
    }
    long loser = Math.min(packed, worstFirst.top());
    if (loser != packed) {
      worstFirst.updateTop(packed);
    }
    if (keepsTies && scoreOf(loser) == scoreOf(worstFirst.top())) {
      tied = ArrayUtil.grow(tied, tiedCount + 1);
      tied[tiedCount++] = docOf(loser);
    } else if (loser != packed) {
      tiedCount = 0; // The least score has risen.
    }
  }

  /** The least score that is still of interest. */
  private float threshold() {
    if (worstFirst.size() < capacity) {
      return 0;
    }
    return keepsTies ? scoreOf(worstFirst.top()) : Math.nextUp(scoreOf(worstFirst.top()));
  }

  /** Collects a segment, and lets Lucene skip what cannot be among the best. */
  LeafCollector collector(int base) {
    return new LeafCollector() {
      private @Nullable Scorable scorer;
      private float told;

      @Override
      public void setScorer(Scorable next) throws IOException {
        scorer = next;
        told = threshold();
        next.setMinCompetitiveScore(told);
      }

      @Override
      public void collect(int row) throws IOException {
        Scorable current = Objects.requireNonNull(scorer);
        float score = current.score();
        if (score >= told) {
          offer(base + row, score);
          if (threshold() > told) {
            setScorer(current);
          }
        }
      }
    };
  }

  /** The best documents, best first. It can be called once. */
  List<Match> drain() {
    Match[] matches = new Match[worstFirst.size()];
    for (int i = matches.length - 1; i >= 0; i--) {
      long packed = worstFirst.pop();
      matches[i] = Match.withKeywords(docOf(packed), scoreOf(packed));
    }
    return Arrays.asList(matches);
  }

  /** The other documents with the score of the last, if they are kept. */
  IntStream tiedWithLast() {
    return Arrays.stream(tied, 0, tiedCount);
  }
}
