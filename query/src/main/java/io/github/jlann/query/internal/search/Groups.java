package io.github.jlann.query.internal.search;

import io.github.jlann.query.internal.state.Hits;
import io.github.jlann.query.internal.state.RowSet;
import io.github.jlann.query.internal.state.SearchStats;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One search for the best document of each of the k best groups. Once a group has a hit, later
 * rounds leave all of its members out, as a filter would. So a large group costs one round, and
 * nobody needs a table of groups.
 */
public final class Groups {
  /** The first round ranks this many documents for each group that is wanted. */
  private static final int FIRST_SURPLUS = 2;

  /** Later rounds stop growing here, which bounds their memory. */
  private static final int MAX_ROUND = 1 << 16;

  /** An approximate hit is compared with the rest of a group of up to this many documents. */
  private static final int MAX_COMPARED = 4096;

  /** The documents that are taken are kept in pages of bits, so few take little room. */
  private static final int PAGE = 1 << 12;

  /** Says which documents belong together. */
  @FunctionalInterface
  public interface Grouping {
    Members groupOf(int doc);
  }

  /** The documents of one group, admitted or not. */
  @FunctionalInterface
  public interface Members {
    /** Shows them in any order, and perhaps twice. It may stop once the sink returns false. */
    void forEach(IntPredicate sink);
  }

  /** Ranks documents by a vector, by keywords or by both. */
  @FunctionalInterface
  public interface Ranker {
    /**
     * The best documents of some leaves, least score first: k or more, unless there are no more.
     */
    Hits top(List<Leaf> leaves, int k);
  }

  private record Hit(int doc, double score) {}

  private final List<Leaf> leaves;
  private final Grouping grouping;
  private final List<Hit> hits = new ArrayList<>();
  private SearchStats stats = SearchStats.NONE;

  /** The documents of the groups that have a hit, and their number in each leaf. */
  private final @Nullable BitSet[] taken;

  private final int[] takenIn;

  /** The position of the leaf of the last member. Members mostly come leaf by leaf. */
  private int lastLeaf;

  public Groups(List<Leaf> leaves, Grouping grouping) {
    this.leaves = leaves;
    this.grouping = grouping;
    int end = leaves.stream().mapToInt(leaf -> leaf.base() + leaf.rowCount()).max().orElse(0);
    taken = new BitSet[Math.ceilDiv(end, PAGE)];
    takenIn = new int[leaves.size()];
  }

  /**
   * Runs the search. Groups that tie stay in the order in which they were ranked.
   *
   * @param exact finds the best of a group's members, if the ranker may have missed it
   */
  public Hits best(int k, Ranker ranker, @Nullable Ranker exact) {
    Driver.widen(
        k,
        FIRST_SURPLUS,
        depth -> {
          int asked = Math.min(depth, Math.max(MAX_ROUND, k - hits.size()));
          Hits ranked = ranker.top(remaining(), asked);
          stats = stats.plus(ranked.stats());
          for (int rank = 0; rank < ranked.size() && hits.size() < k; rank++) {
            if (!isTaken(ranked.docs()[rank])) {
              take(new Hit(ranked.docs()[rank], ranked.scores()[rank]), exact);
            }
          }
          return ranked.size() < asked || stats.stopped() ? 0 : k - hits.size();
        });
    hits.sort(Comparator.comparingDouble(Hit::score));
    return new Hits(
        hits.stream().mapToInt(Hit::doc).toArray(),
        hits.stream().mapToDouble(Hit::score).toArray(),
        stats);
  }

  /** Some ascending documents of some leaves, as leaves of their own. */
  public static List<Leaf> among(List<Leaf> leaves, int[] docs) {
    List<Leaf> holding = new ArrayList<>();
    for (Leaf leaf : leaves) {
      int from = positionOf(leaf.base(), docs);
      int[] rows = new int[positionOf(leaf.base() + leaf.rowCount(), docs) - from];
      Arrays.setAll(rows, i -> docs[from + i] - leaf.base());
      if (rows.length > 0) {
        holding.add(leaf.with(RowSet.of(rows)));
      }
    }
    return holding;
  }

  private static int positionOf(int doc, int[] ascending) {
    int found = Arrays.binarySearch(ascending, doc);
    return found >= 0 ? found : -found - 1;
  }

  private List<Leaf> remaining() {
    List<Leaf> remaining = new ArrayList<>();
    for (int i = 0; i < leaves.size(); i++) {
      Leaf leaf = leaves.get(i);
      IntPredicate removed = row -> isTaken(leaf.base() + row);
      remaining.add(takenIn[i] == 0 ? leaf : leaf.with(leaf.rows().without(removed, takenIn[i])));
    }
    remaining.sort(Comparator.comparingInt(leaf -> -leaf.admitted()));
    return remaining;
  }

  private void take(Hit found, @Nullable Ranker exact) {
    Hit hit = found;
    Members members = grouping.groupOf(found.doc());
    int[] rivals = exact == null || stats.stopped() ? new int[0] : fewOf(members);
    if (exact != null && rivals.length > 1) {
      Hits best = exact.top(among(leaves, rivals), 1);
      stats = stats.plus(best.stats());
      hit = best.stats().stopped() ? found : new Hit(best.docs()[0], best.scores()[0]);
      // A document can be in several groups, and this one may be in further ones.
      members = hit.doc() == found.doc() ? members : grouping.groupOf(hit.doc());
    }
    members.forEach(this::mark);
    mark(hit.doc());
    assert isTaken(found.doc()) : "the hit is of the group that was found";
    hits.add(hit);
  }

  /** A group's open documents in ascending order, or none if there are too many to compare. */
  private int[] fewOf(Members members) {
    IntStream.Builder docs = IntStream.builder();
    int[] room = {MAX_COMPARED};
    members.forEach(
        doc -> {
          if (openLeafOf(doc) >= 0 && room[0]-- > 0) {
            docs.add(doc);
          }
          return room[0] >= 0;
        });
    return room[0] < 0 ? new int[0] : docs.build().sorted().distinct().toArray();
  }

  private boolean mark(int doc) {
    int leaf = openLeafOf(doc);
    if (leaf >= 0) {
      BitSet page = Objects.requireNonNullElseGet(taken[doc / PAGE], BitSet::new);
      page.set(doc % PAGE);
      taken[doc / PAGE] = page;
      takenIn[leaf]++;
    }
    return true;
  }

  private boolean isTaken(int doc) {
    BitSet page = taken[doc / PAGE];
    return page != null && page.get(doc % PAGE);
  }

  /** The position of the leaf that admits a document which is not yet taken, or else -1. */
  private int openLeafOf(int doc) {
    for (int tried = 0; tried < leaves.size(); tried++, lastLeaf = (lastLeaf + 1) % leaves.size()) {
      Leaf leaf = leaves.get(lastLeaf);
      if (doc >= leaf.base() && doc - leaf.base() < leaf.rowCount()) {
        return leaf.rows().contains(doc - leaf.base()) && !isTaken(doc) ? lastLeaf : -1;
      }
    }
    return -1;
  }
}
