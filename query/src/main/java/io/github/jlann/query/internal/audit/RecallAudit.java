package io.github.jlann.query.internal.audit;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The audit of an index, a store or a Lucene field, whichever segments it has at the moment. Each
 * kind of request is tracked apart, so that easy ones do not hide hard ones. There are only so many
 * kinds, so no track is ever dropped. Safe for concurrent use.
 */
public final class RecallAudit {
  /** So many recalls get tracks of their own. Further ones share by powers of two of 1 - recall. */
  private static final int MAX_RECALLS = 16;

  /** Filters are told apart by their share of the rows: over a half, over a twentieth, or less. */
  private static final double LOOSE = 0.5, STRICT = 0.05;

  /** Searches of different shapes differ in what they find, and are tracked apart. */
  public enum Shape {
    NEAREST,
    WITHIN_RADIUS,
    GROUPS
  }

  /**
   * What a caller knows of its request.
   *
   * @param filterShare the fraction of the live rows that the caller's own filter passes
   */
  public record Scope(RecallAudit audit, Shape shape, double filterShare) {
    /** Values of k within a factor of two share a track. */
    public AuditTrack track(double recall, int k) {
      int filterClass =
          filterShare >= 1 ? 0 : filterShare > LOOSE ? 1 : filterShare > STRICT ? 2 : 3;
      return audit.track(new Kind(shape, recall, Integer.highestOneBit(k), filterClass), k);
    }
  }

  private record Kind(Shape shape, double recall, int kClass, int filterClass) {}

  private static final Comparator<Kind> ORDER =
      Comparator.comparing(Kind::shape)
          .thenComparingDouble(Kind::recall)
          .thenComparingInt(Kind::kClass)
          .thenComparingInt(Kind::filterClass);

  private final boolean ofSegments;
  private final Map<Kind, AuditTrack> tracks = new ConcurrentHashMap<>();
  private final Set<Double> recalls = ConcurrentHashMap.newKeySet();

  /** For requests that search all segments. */
  public RecallAudit() {
    this(false);
  }

  private RecallAudit(boolean ofSegments) {
    this.ofSegments = ofSegments;
  }

  /** For requests that each search one of several segments. Those count by their size. */
  public static RecallAudit ofSegments() {
    return new RecallAudit(true);
  }

  /** For requests of this shape, whose filter passes so many of the live rows. */
  public Scope scope(Shape shape, double passing, double live) {
    return new Scope(this, shape, passing < live ? passing / live : 1);
  }

  private AuditTrack track(Kind kind, int k) {
    AuditTrack known = tracks.get(kind);
    if (known != null) {
      return known;
    }
    double recall = kind.recall();
    if (recalls.size() < MAX_RECALLS) {
      recalls.add(recall);
    }
    double tracked =
        recalls.contains(recall) ? recall : 1 - Math.scalb(1.0, Math.getExponent(1 - recall));
    return tracks.computeIfAbsent(
        new Kind(kind.shape(), tracked, kind.kClass(), kind.filterClass()),
        absent -> new AuditTrack(tracked, k, kind.filterClass() > 0, ofSegments));
  }

  /** What each track has measured: by shape, recall, k and strictness of the filter. */
  public List<AuditTrack.Summary> summaries() {
    return tracks.entrySet().stream()
        .sorted(Map.Entry.comparingByKey(ORDER))
        .map(entry -> entry.getValue().summary())
        .toList();
  }
}
