package io.github.jlann.datasets.internal.named;

import io.github.jlann.datasets.BadInputException;
import io.github.jlann.datasets.internal.io.Limits;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A generated set. It draws from {@link Random}, whose algorithm is specified, so a name gives the
 * same vectors on every JDK.
 */
public record SyntheticSet(String kind, int rows, int dimension, long seed) {
  /** Base rows and queries from one distribution. */
  @SuppressWarnings("ArrayRecordComponent") // only carries the arrays; never compared
  public record Vectors(float[][] base, float[][] queries) {}

  private static final List<String> KINDS = List.of("gaussian", "clusters", "low-rank", "sparse");
  private static final Pattern NAME =
      Pattern.compile(
          "synthetic-("
              + String.join("|", KINDS)
              + ")(?:-([1-9]\\d{0,8})x([1-9]\\d{0,8}))?(?:-seed(\\d{1,18}))?");
  private static final int MAX_QUERIES = 1_000;
  private static final int RANK = 16;

  public static List<String> names() {
    return KINDS.stream().map(kind -> "synthetic-" + kind).toList();
  }

  public static Optional<SyntheticSet> parse(String name) {
    Matcher match = NAME.matcher(name.toLowerCase(Locale.ROOT));
    if (!match.matches()) {
      return Optional.empty();
    }
    return Optional.of(
        new SyntheticSet(
            match.group(1),
            Integer.parseInt(Objects.requireNonNullElse(match.group(2), "20000")),
            Integer.parseInt(Objects.requireNonNullElse(match.group(3), "128")),
            Long.parseLong(Objects.requireNonNullElse(match.group(4), "1"))));
  }

  public String fullName() {
    return "synthetic-" + kind + "-" + rows + "x" + dimension + "-seed" + seed;
  }

  public Vectors generate() throws BadInputException {
    if (dimension > Limits.DIMENSION) {
      throw new BadInputException(fullName() + ": " + Limits.tooWide(dimension));
    }
    long bytes = (long) rows * dimension * Float.BYTES;
    if (bytes > Runtime.getRuntime().maxMemory()) {
      throw new BadInputException(
          fullName() + ": needs " + (bytes >> 20) + " MiB, more than the heap");
    }
    Random random = new Random(seed);
    Supplier<float[]> draw =
        switch (kind) {
          case "clusters" -> clusters(random);
          case "low-rank" -> lowRank(random);
          case "sparse" -> () -> sparse(random);
          default -> () -> gaussian(random, 1);
        };
    return new Vectors(take(rows, draw), take(Math.min(rows, MAX_QUERIES), draw));
  }

  private Supplier<float[]> clusters(Random random) {
    float[][] centres = take((int) Math.sqrt(rows), () -> gaussian(random, 1));
    return () -> add(gaussian(random, 0.5), 1, centres[random.nextInt(centres.length)]);
  }

  private Supplier<float[]> lowRank(Random random) {
    float[][] directions = take(RANK, () -> gaussian(random, 1 / Math.sqrt(RANK)));
    return () -> {
      float[] vector = gaussian(random, 0.05);
      for (float[] direction : directions) {
        add(vector, (float) random.nextGaussian(), direction);
      }
      return vector;
    };
  }

  private float[] sparse(Random random) {
    float[] vector = new float[dimension];
    for (int i = Math.ceilDiv(dimension, 20); i > 0; i--) {
      vector[random.nextInt(dimension)] = (float) random.nextGaussian();
    }
    return vector;
  }

  private float[] gaussian(Random random, double deviation) {
    float[] vector = new float[dimension];
    for (int i = 0; i < dimension; i++) {
      vector[i] = (float) (deviation * random.nextGaussian());
    }
    return vector;
  }

  private static float[] add(float[] sum, float weight, float[] term) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += weight * term[i];
    }
    return sum;
  }

  private static float[][] take(int count, Supplier<float[]> draw) {
    float[][] vectors = new float[count][];
    Arrays.setAll(vectors, unused -> draw.get());
    return vectors;
  }
}
