package io.github.jlann.query.internal.pairs;

import io.github.jlann.embed.internal.product.ProductScreen;
import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.kernels.internal.util.SeededRandom;
import io.github.jlann.query.internal.search.Leaf;
import java.lang.System.Logger.Level;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One search for the pairs within a radius, among the admitted rows of some leaves:
 *
 * <ol>
 *   <li>Of rows that are {@link Copies}, only one is kept.
 *   <li>The {@link PairPlanner} chooses a {@link Hashing}. Without one, every pair is a candidate
 *       unless a matrix product rules it out.
 *   <li>With one, the rows get {@link Signatures}. Then each of the {@link Tables} in turn sorts
 *       them into {@link Buckets}, within which the signatures are compared.
 *   <li>The {@link Verifier} gives the candidates their exact distances.
 * </ol>
 *
 * <p>The heap holds about 100 bytes for each row, and a few megabytes for each thread. Neither the
 * pairs nor their order depend on the number of threads.
 */
public final class PairSearch {
  /** Receives a document with the first one of its component. */
  @FunctionalInterface
  public interface MemberSink {
    void accept(int doc, int firstDoc);
  }

  private static final System.Logger LOG = System.getLogger("io.github.jlann");

  /** More than a cosine in doubles errs by, at any dimension. */
  private static final double COSINE_ERROR = 1e-10;

  /** About the part of a search with tables that goes into the signatures. */
  private static final double SIGNATURE_SHARE = 0.3;

  private final PairRequest request;
  private final Geometry geometry;
  private final double maxScore;
  private final Workers workers;
  private final JoinedRows all;
  private final Copies copies;

  /** One row for each group of copies. */
  private final JoinedRows rows;

  /** The first of those in the second set; 0 if there is only one set. */
  private final int split;

  private PairSearch(
      PairRequest request, JoinedRows all, int splitDoc, Geometry geometry, Workers workers) {
    this.request = request;
    this.all = all;
    this.geometry = geometry;
    this.workers = workers;
    maxScore = geometry.scoreWithin(request.radius());
    request.progress().accept(0);
    copies = new Copies(all, all.countBefore(splitDoc), workers);
    rows = all.select(copies.firsts());
    split = rows.countBefore(splitDoc);
  }

  /** Hands over each pair of documents once. */
  public static void forEachPair(
      PairRequest request, List<Leaf> leaves, Workers workers, PairSink sink) {
    PairSearch search = of(request, leaves, 0, workers);
    if (search != null) {
      search.pairsOfCopies(sink);
      search.run(null, search.forAllCopies(sink));
    }
    request.progress().accept(1);
  }

  /** Hands over each pair of a document below {@code splitDoc} and one from there on. */
  public static void forEachPairAcross(
      PairRequest request, List<Leaf> leaves, int splitDoc, Workers workers, PairSink sink) {
    PairSearch search = of(request, leaves, splitDoc, workers);
    if (search != null && search.split > 0 && search.split < search.rows.count()) {
      search.run(null, search.forAllCopies(sink));
    }
    request.progress().accept(1);
  }

  /** Hands over each document that is in a pair, in ascending order. */
  public static void forEachMember(
      PairRequest request, List<Leaf> leaves, Workers workers, MemberSink sink) {
    PairSearch search = of(request, leaves, 0, workers);
    if (search != null) {
      Components components = new Components(search.rows.count());
      search.run(components, (first, second, distance) -> {});
      search.members(components, sink);
    }
    request.progress().accept(1);
  }

  /** Null if there can be no pair. */
  private static @Nullable PairSearch of(
      PairRequest request, List<Leaf> leaves, int splitDoc, Workers workers) {
    JoinedRows all = JoinedRows.of(leaves);
    if (all.count() > Signatures.MAX_ROWS) {
      throw new IllegalArgumentException(
          "pairs are found among at most " + Signatures.MAX_ROWS + " rows, not " + all.count());
    }
    if (all.count() < 2) {
      return null;
    }
    Geometry geometry = leaves.getFirst().segment().geometry();
    return request.radius() < 0 && geometry != Geometry.DOT
        ? null
        : new PairSearch(request, all, splitDoc, geometry, workers);
  }

  private void run(@Nullable Components components, PairSink sink) {
    Hashing hashing = plan(components != null);
    LOG.log(
        Level.DEBUG,
        () ->
            "Pairs of "
                + rows.count()
                + " distinct rows by "
                + Objects.requireNonNullElse(hashing, "a matrix product"));
    if (hashing == null) {
      runProduct(components, sink);
    } else {
      runTables(hashing, components, sink);
    }
  }

  private @Nullable Hashing plan(boolean linking) {
    double miss = request.missProbability();
    if (miss == 0 || geometry == Geometry.DOT || geometry == Geometry.MANHATTAN) {
      return null;
    }
    double count = rows.count();
    double pairs = split > 0 ? split * (count - split) : count * (count - 1) / 2;
    double radius = Math.sqrt(geometry.normalises() ? 2 * (maxScore + COSINE_ERROR) : maxScore);
    return new PairPlanner(rows, geometry, pairs, radius, miss).plan(linking, request.seed());
  }

  private void runProduct(@Nullable Components components, PairSink sink) {
    Buckets bucket = new Buckets(rows.count(), split);
    bucket.fill(new int[rows.count()]);
    if (components != null) {
      bucket.setCrowdsAside(components, verifier(components)::link);
    }
    // The ranges set the order of the pairs, so they are cut as if for a fixed number of threads.
    int range = ProductScreen.queriesPerScreen(rows.count(), rows.dimension(), 8);
    DoubleConsumer progress = request.progress();
    new ScanRunner(
            () -> new ProductPairs(rows, geometry, maxScore, bucket),
            () -> verifier(components),
            workers,
            sink)
        .run(
            split > 0 ? split : bucket.size(),
            range,
            share -> progress.accept(split > 0 ? share : 1 - (1 - share) * (1 - share)));
  }

  private void runTables(Hashing hashing, @Nullable Components components, PairSink sink) {
    DoubleConsumer progress = request.progress();
    SeededRandom random = new SeededRandom(request.seed(), "pairs");
    long[] signatures =
        new Signatures(rows, geometry, hashing.width(), random)
            .compute(workers, share -> progress.accept(SIGNATURE_SHARE * share));
    Tables tables = new Tables(signatures, hashing, random);
    Buckets buckets = new Buckets(rows.count(), split);
    Verifier verifier = verifier(components);
    ScanRunner runner =
        new ScanRunner(
            () -> new SignaturePairs(tables, buckets, hashing),
            () -> verifier(components),
            workers,
            sink);
    for (int table = 0; table < hashing.tables(); table++) {
      tables.fill(table, buckets, workers);
      if (components != null) {
        buckets.setCrowdsAside(components, (a, b) -> tables.areNear(a, b) && verifier.link(a, b));
      }
      int done = table;
      runner.run(
          buckets.size(),
          SignaturePairs.RANGE,
          share ->
              progress.accept(
                  SIGNATURE_SHARE + (1 - SIGNATURE_SHARE) * ((done + share) / hashing.tables())));
    }
  }

  private Verifier verifier(@Nullable Components components) {
    return new Verifier(rows, geometry, maxScore, components);
  }

  /** Turns a pair of groups into the pairs of their documents. */
  private PairSink forAllCopies(PairSink sink) {
    return (first, second, distance) -> {
      int row = copies.firsts()[first];
      do {
        pairWithRest(row, copies.firsts()[second], distance, sink);
        row = copies.next(row);
      } while (row != Copies.NONE);
    };
  }

  /** Pairs a row with a later row's group, from that one on. */
  private void pairWithRest(int row, int later, float distance, PairSink sink) {
    for (int other = later; other != Copies.NONE; other = copies.next(other)) {
      sink.accept(all.doc(Math.min(row, other)), all.doc(Math.max(row, other)), distance);
    }
  }

  private void pairsOfCopies(PairSink sink) {
    Verifier verifier = verifier(null);
    for (int group = 0; group < rows.count(); group++) {
      if (holdsPairs(group, verifier)) {
        float distance = geometry.distanceOf(verifier.score(group, group));
        for (int row = copies.firsts()[group];
            copies.next(row) != Copies.NONE;
            row = copies.next(row)) {
          pairWithRest(row, copies.next(row), distance, sink);
        }
      }
    }
  }

  /** Under a dot product, even copies may be too far apart. */
  private boolean holdsPairs(int group, Verifier verifier) {
    return copies.next(copies.firsts()[group]) != Copies.NONE
        && verifier.score(group, group) <= maxScore;
  }

  private void members(Components components, MemberSink sink) {
    Verifier verifier = verifier(null);
    BitSet pairedRoots = new BitSet();
    for (int group = 0; group < rows.count(); group++) {
      if (components.rootOf(group) != group || holdsPairs(group, verifier)) {
        pairedRoots.set(components.rootOf(group));
      }
    }
    int[] roots = new int[all.count()];
    for (int group = 0; group < rows.count(); group++) {
      roots[copies.firsts()[group]] = components.rootOf(group);
    }
    for (int row = 0; row < roots.length; row++) {
      if (copies.next(row) != Copies.NONE) {
        roots[copies.next(row)] = roots[row];
      }
      if (pairedRoots.get(roots[row])) {
        sink.accept(all.doc(row), rows.doc(roots[row]));
      }
    }
  }
}
