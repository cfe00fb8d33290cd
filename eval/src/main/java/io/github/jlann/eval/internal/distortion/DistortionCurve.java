package io.github.jlann.eval.internal.distortion;

import io.github.jlann.embed.Norm;
import io.github.jlann.embed.TransformType;
import io.github.jlann.eval.internal.engine.JlannSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What one transform does to the distances between sampled rows, at rising widths.
 *
 * @param pairs the pairs of rows that were compared
 */
public record DistortionCurve(TransformType type, Norm norm, int pairs, List<Distortion> widths) {
  private static final int WIDEST = 2048;
  private static final int NARROWEST = 8;

  private record Kind(TransformType type, Norm norm) {
    /** A rotation cannot reduce, so the default reducing transform stands in for it. */
    static Kind of(JlannSettings settings) {
      TransformType type = settings.transform();
      boolean reduces = type != TransformType.AUTO && type != TransformType.ROTATION;
      return new Kind(reduces ? type : TransformType.COMPOSED, settings.ranking());
    }
  }

  /** A curve for each transform and norm in use, at powers of two up to the rows' dimension. */
  public static List<DistortionCurve> measure(float[][] rows, List<JlannSettings> indexes) {
    long seed = indexes.getFirst().seed();
    PairSample sample;
    try {
      sample = PairSample.of(rows, seed);
    } catch (IllegalArgumentException ignored) {
      // The rows are all equal, so there is no distance to distort.
      return List.of();
    }
    int widest = Integer.highestOneBit(Math.min(sample.dimension(), WIDEST));
    int[] widths =
        IntStream.iterate(widest, width -> width >= Math.min(widest, NARROWEST), width -> width / 2)
            .sorted()
            .toArray();
    return indexes.stream()
        .map(Kind::of)
        .distinct()
        .map(kind -> measure(sample, kind, seed, widths))
        .filter(curve -> !curve.widths().isEmpty())
        .toList();
  }

  private static DistortionCurve measure(PairSample sample, Kind kind, long seed, int[] widths) {
    List<Distortion> measured = new ArrayList<>();
    for (int width : widths) {
      try {
        measured.addAll(sample.measure(kind.type(), kind.norm(), seed, width));
      } catch (IllegalArgumentException ignored) {
        // Some constructions do not exist at every width. Their curves have gaps.
      }
    }
    return new DistortionCurve(kind.type(), kind.norm(), sample.pairs(), measured);
  }
}
