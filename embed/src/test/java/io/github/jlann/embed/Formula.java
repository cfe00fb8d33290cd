package io.github.jlann.embed;

import io.github.jlann.kernels.internal.util.SeededRandom;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A transform as docs/transforms.md specifies it: a product of matrices, entry by entry. */
final class Formula {
  private interface Entry {
    double at(int row, int column);
  }

  private final List<double[][]> factors = new ArrayList<>();
  private final int outputs;
  private final Norm norm;
  private final SeededRandom random;

  /** The length of the vectors that the factors so far give. */
  private int length;

  /** D, which the next factor takes into its columns. */
  private float[] pending = new float[0];

  Formula(TransformType type, int inputs, int outputs, Norm norm, long seed) {
    this.outputs = outputs;
    this.norm = norm;
    length = inputs;
    random = new SeededRandom(seed, type + "/1 " + inputs + " " + outputs);
  }

  /** A type at its defaults. */
  static Formula of(TransformType type, int inputs, int outputs, Norm norm, long seed) {
    Formula formula = new Formula(type, inputs, outputs, norm, seed);
    return switch (type) {
      case SRHT -> formula.srht();
      case FOURIER -> formula.fourier();
      case FJLT -> formula.fjlt(formula.defaultDensity());
      case BCH -> formula.bch();
      case LEAN_WALSH -> formula.precondition(formula.leanLength(4)).leanWalsh(4);
      case SPARSE -> formula.precondition(1).sparse(formula.defaultDensity(), false);
      case GAUSSIAN -> formula.dense(formula.random::gaussians);
      case RADEMACHER -> formula.rademacher();
      case ACHLIOPTAS -> formula.dense(formula::thirds);
      case ORTHOGONAL -> formula.orthogonal();
      case AUTO, COMPOSED, ROTATION -> throw new IllegalArgumentException("see ExplicitMatrices");
    };
  }

  double[] apply(float[] x) {
    double[] y = IntStream.range(0, x.length).mapToDouble(i -> x[i]).toArray();
    for (double[][] factor : factors) {
      double[] before = y;
      y = Arrays.stream(factor).mapToDouble(row -> dot(row, before)).toArray();
    }
    return y;
  }

  Formula precondition(int least) {
    return rounds(2, powerOfTwo(length, least, 64));
  }

  Formula srht() {
    int[] rows = sortedSample(powerOfTwo(length, outputs));
    return signs().times(outputs, (i, j) -> hadamard(rows[i], j) / Math.sqrt(outputs));
  }

  Formula fourier() {
    int size = powerOfTwo(length, outputs, 64);
    int[] rows = sortedSample(size);
    double[] cas = new double[size];
    Arrays.setAll(cas, k -> Math.cos(2 * Math.PI * k / size) + Math.sin(2 * Math.PI * k / size));
    return signs().times(outputs, (i, j) -> cas[rows[i] * j % size] / Math.sqrt(outputs));
  }

  Formula fjlt(double density) {
    return rounds(1, powerOfTwo(length, 64)).sparse(density, true);
  }

  Formula sparse(double density, boolean normal) {
    double[][] p = new double[outputs][length];
    for (double[] row : p) {
      int[] columns = random.subset(density, length);
      float[] values = normal ? random.gaussians(columns.length) : random.signs(columns.length, 1);
      for (int i = 0; i < columns.length; i++) {
        row[columns[i]] = values[i];
      }
    }
    return times(outputs, (i, j) -> p[i][j] * scale() / Math.sqrt(density));
  }

  Formula rademacher() {
    return dense(count -> random.signs(count, 1));
  }

  Formula leanWalsh(int c) {
    int padded = leanLength(c);
    signs();
    int section = padded / c;
    int left = section * (c - 1);
    while (section / c >= 16 && left / c * (c - 1) >= 2 * outputs) {
      section /= c;
      left = left / c * (c - 1);
    }
    int width = section;
    int power = padded / section;
    times(left, (i, j) -> i % width == j % width ? kronecker(c, power, i / width, j / width) : 0);
    return norm == Norm.L2 ? srht() : fjlt(defaultDensity());
  }

  int leanLength(int c) {
    return powerOfTwo(length, 16 * c, (int) Math.ceil(outputs * c / (c - 1.0)));
  }

  private static double kronecker(int c, int columns, int i, int j) {
    if (columns == 1) {
      return 1;
    }
    double seed = hadamard(i % (c - 1) + 1, j % c) / Math.sqrt(c - 1);
    return seed * kronecker(c, columns / c, i / (c - 1), j / c);
  }

  private Formula bch() {
    int a = Integer.numberOfTrailingZeros(powerOfTwo(outputs, 2));
    int code = 1 << (2 * a);
    int beta = Math.max(64, code << ((a + 3) / 4));
    rounds(norm == Norm.L2 ? 2 : 4, Math.min(beta, powerOfTwo(length, code, 64)));
    int[] rows = new int[outputs];
    Arrays.setAll(rows, i -> (cube((i + 1) % (1 << a), a) << a) + (i + 1) % (1 << a));
    return signs().times(outputs, (i, j) -> hadamard(rows[i], j % code) * scale());
  }

  /** The plain product of polynomials, then the remainder. */
  private static int cube(int x, int degree) {
    int modulus = new int[] {0, 3, 7, 11, 19, 37, 67}[degree];
    int cube = 0;
    for (int i = 0; i < degree; i++) {
      for (int j = 0; j < degree; j++) {
        cube ^= ((x >> i) & (x >> j) & 1) * (x << (i + j));
      }
    }
    for (int bit = 3 * degree; bit >= degree; bit--) {
      cube ^= ((cube >> bit) & 1) * (modulus << (bit - degree));
    }
    return cube;
  }

  private Formula orthogonal() {
    int size = Math.max(length, outputs);
    double[][] q = new double[Math.min(length, outputs)][size];
    for (int i = 0; i < q.length; i++) {
      double[] row = q[i];
      float[] values = random.gaussians(size);
      Arrays.setAll(row, j -> values[j]);
      for (double[] earlier : Arrays.copyOf(q, i)) {
        double along = dot(row, earlier);
        Arrays.setAll(row, j -> row[j] - along * earlier[j]);
      }
      double rowLength = Math.sqrt(dot(row, row));
      Arrays.setAll(row, j -> row[j] / rowLength);
    }
    double scale =
        norm == Norm.L2 ? Math.sqrt((double) size / outputs) : 1 / (outputs * meanCosine(size));
    boolean reduces = outputs <= length;
    return times(outputs, (i, j) -> scale * (reduces ? q[i][j] : q[j][i]));
  }

  /** By integrating over the angle to an axis. */
  private static double meanCosine(int dimension) {
    double sum = 0;
    double weights = 0;
    for (int step = 0; step < 2000; step++) {
      double angle = (step + 0.5) * Math.PI / 4000;
      weights += Math.pow(Math.sin(angle), dimension - 2);
      sum += Math.pow(Math.sin(angle), dimension - 2) * Math.cos(angle);
    }
    return dimension == 1 ? 1 : sum / weights;
  }

  private Formula dense(IntFunction<float[]> draw) {
    float[][] g = new float[outputs][];
    Arrays.setAll(g, unused -> draw.apply(length));
    return times(outputs, (i, j) -> g[i][j] * scale());
  }

  private float[] thirds(int count) {
    float[] values = new float[count];
    for (int i = 0; i < count; i++) {
      int face = random.nextInt(6);
      values[i] = (float) Math.sqrt(3) * (face == 0 ? 1 : face == 1 ? -1 : 0);
    }
    return values;
  }

  double defaultDensity() {
    int padded = powerOfTwo(length, 64);
    double log = Math.log(Math.max(padded, 1024));
    return Math.min(
        1, Math.ceil(norm == Norm.L2 ? log * log : 2 * Math.sqrt(outputs * log)) / padded);
  }

  private double scale() {
    return norm == Norm.L2 ? 1 / Math.sqrt(outputs) : Math.sqrt(Math.PI / 2) / outputs;
  }

  private Formula rounds(int count, int block) {
    int padded = (length + block - 1) / block * block;
    for (int round = 0; round < count; round++) {
      float[] d = random.signs(padded, 1 / Math.sqrt(block));
      times(padded, (i, j) -> i / block == j / block ? hadamard(i % block, j % block) * d[j] : 0);
    }
    return this;
  }

  private Formula signs() {
    pending = random.signs(length, 1);
    return this;
  }

  private Formula times(int rows, Entry entry) {
    double[][] factor = new double[rows][length];
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < length; j++) {
        factor[i][j] = entry.at(i, j) * (pending.length == 0 ? 1 : pending[j]);
      }
    }
    factors.add(factor);
    pending = new float[0];
    length = rows;
    return this;
  }

  private int[] sortedSample(int bound) {
    return IntStream.of(random.sample(outputs, bound)).sorted().toArray();
  }

  private static int hadamard(int i, int j) {
    return Integer.bitCount(i & j) % 2 == 0 ? 1 : -1;
  }

  private static int powerOfTwo(int... atLeast) {
    int power = 1;
    while (power < IntStream.of(atLeast).max().orElseThrow()) {
      power *= 2;
    }
    return power;
  }

  private static double dot(double[] x, double[] y) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += x[i] * y[i];
    }
    return sum;
  }
}
