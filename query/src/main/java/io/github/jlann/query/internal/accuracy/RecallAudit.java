package io.github.jlann.query.internal.accuracy;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The audit of an index, a store or a Lucene field, whichever segments it has at the moment. Each
 * kind of request is tracked apart, so that easy ones do not hide hard ones. Safe for concurrent
 * use.
 */
public final class RecallAudit {
  /** A request of a further kind replaces the least used track. */
  private static final int MAX_TRACKS = 128;

  /** Filters are told apart by their share of the rows: over a half, over a twentieth, or less. */
  private static final double LOOSE = 0.5, STRICT = 0.05;

  private record Kind(double recall, int kClass, int filterClass) {}

  private record Tracked(Kind kind, AuditTrack track) {}

  private final Map<Kind, Tracked> tracks = new ConcurrentHashMap<>();

  /** Callers mostly repeat one request, which then allocates nothing. A race is harmless. */
  private @Nullable Tracked last;

  /**
   * The track of a request. Values of k within a factor of two share one.
   *
   * @param filterShare the fraction of the live rows that the request's own filter passes
   */
  public AuditTrack track(double recall, int k, double filterShare) {
    int kClass = Integer.highestOneBit(k);
    int filterClass = filterShare >= 1 ? 0 : filterShare > LOOSE ? 1 : filterShare > STRICT ? 2 : 3;
    Tracked tracked = last;
    if (tracked == null
        || tracked.kind().recall() != recall
        || tracked.kind().kClass() != kClass
        || tracked.kind().filterClass() != filterClass) {
      tracked = lookUp(new Kind(recall, kClass, filterClass), k);
      last = tracked;
    }
    return tracked.track();
  }

  private Tracked lookUp(Kind kind, int k) {
    Tracked known = tracks.get(kind);
    if (known != null) {
      return known;
    }
    if (tracks.size() >= MAX_TRACKS) {
      tracks.values().stream()
          .min(Comparator.comparingLong(tracked -> tracked.track().summary().queries()))
          .ifPresent(leastUsed -> tracks.remove(leastUsed.kind()));
    }
    return tracks.computeIfAbsent(
        kind,
        unused -> new Tracked(kind, new AuditTrack(kind.recall(), k, kind.filterClass() > 0)));
  }

  /** What each track has measured, by recall, k and strictness of the filter. */
  public List<AuditTrack.Summary> summaries() {
    return tracks.values().stream()
        .sorted(
            Comparator.comparing(
                Tracked::kind,
                Comparator.comparingDouble(Kind::recall)
                    .thenComparingInt(Kind::kClass)
                    .thenComparingInt(Kind::filterClass)))
        .map(tracked -> tracked.track().summary())
        .toList();
  }
}
