package io.github.jlann.eval.internal.distortion;

import io.github.jlann.embed.Norm;
import io.github.jlann.embed.Transform;
import io.github.jlann.embed.TransformType;
import io.github.jlann.embed.internal.transform.Recipe;
import io.github.jlann.embed.internal.transform.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Measures each of some transform types at each of some output dimensions.
 *
 * @param types the types; if empty, all that reduce into the norm
 * @param widths the output dimensions; if empty, the usual ones below the input's
 * @param precondition for the types that take a preconditioner; null leaves each its default
 */
public record DistortionSweep(
    List<TransformType> types,
    List<Integer> widths,
    Norm norm,
    @Nullable Boolean precondition,
    long seed) {
  /**
   * A measurement, with the time a row in bulk and one by one. Sparse rows always go one by one.
   */
  public record Timed(Distortion distortion, double bulkMicros, double singleMicros) {}

  /** Refuses what is wrong for any file, before one is read. */
  public DistortionSweep {
    types.forEach(type -> Settings.checkNorm(type, norm, /* preconditioned= */ true));
    widths.forEach(width -> Recipe.checkDimension("output", width));
  }

  /**
   * Hands over each measurement as it is made. A width that a type refuses becomes a note.
   *
   * @throws IllegalArgumentException if every one is refused
   */
  public void run(PairSample sample, Consumer<Timed> results, Consumer<String> notes) {
    Stopwatch stopwatch = new Stopwatch();
    boolean measured = false;
    for (TransformType type : types.isEmpty() ? reducingTypes() : types) {
      for (int width : widths.isEmpty() ? usualWidths(sample.dimension()) : widths) {
        Transform transform;
        try {
          if (types.isEmpty() && sample.isSparse()) {
            checkMemory(type, sample.dimension(), width);
          }
          transform = build(sample.builder(type, norm, seed, width), type);
        } catch (IllegalArgumentException e) {
          notes.accept("Left out: " + e.getMessage());
          continue;
        }
        Distortion distortion = sample.measure(transform);
        double single = sample.singleMicros(transform, stopwatch);
        double bulk = sample.isSparse() ? single : sample.bulkMicros(transform, stopwatch);
        results.accept(new Timed(distortion, bulk, single));
        measured = true;
      }
    }
    if (!measured) {
      throw new IllegalArgumentException("none of these transforms can have these dimensions");
    }
    if (stopwatch.gaveUp()) {
      notes.accept("Java did not compile every transform in time, so some times are too long.");
    }
  }

  /** A large matrix is drawn for sparse rows only if its type was asked for. */
  private void checkMemory(TransformType type, int inputs, int outputs) {
    Optional<String> warning =
        SparseAdvice.recipe(type, inputs, outputs, norm, precondition).memoryWarning();
    if (warning.isPresent()) {
      throw new IllegalArgumentException(warning.orElseThrow());
    }
  }

  private Transform build(Transform.Builder builder, TransformType type) {
    return precondition == null || !Settings.takesPreconditioner(type)
        ? builder.build()
        : builder.precondition(precondition).build();
  }

  private List<TransformType> reducingTypes() {
    return Arrays.stream(TransformType.values())
        .filter(type -> type != TransformType.AUTO && type != TransformType.ROTATION)
        .filter(type -> Settings.serves(type, norm))
        .toList();
  }

  private static List<Integer> usualWidths(int inputs) {
    List<Integer> below = Stream.of(32, 64, 128, 256, 512).filter(m -> m < inputs).toList();
    return below.isEmpty() ? List.of(Math.ceilDiv(inputs, 2)) : below;
  }
}
