package io.github.jlann.query;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** Seeded kinds of data. The shape is fixed by the kind; the seed draws the rows. */
enum TestData {
  /** Forty clusters, each spread mostly over a dozen directions. */
  CLUSTERED {
    @Override
    void fill(float[] row, Random random) {
      float[][] cluster = shapes(40, 13, row.length)[random.nextInt(40)];
      for (int i = 0; i < row.length; i++) {
        row[i] = 4 * cluster[0][i] + 0.1f * random.nextFloat();
      }
      for (int direction = 1; direction < cluster.length; direction++) {
        float along = (float) random.nextGaussian();
        for (int i = 0; i < row.length; i++) {
          row[i] += along * (cluster[direction][i] - 0.5f);
        }
      }
    }
  },
  /** One cloud in sixteen directions. It has no gaps for cells to use, so a walk is cheaper. */
  SUBSPACE {
    @Override
    void fill(float[] row, Random random) {
      for (float[] axis : shapes(1, 16, row.length)[0]) {
        float along = (float) random.nextGaussian();
        for (int i = 0; i < row.length; i++) {
          row[i] += along * (axis[i] - 0.5f);
        }
      }
    }
  },
  /** Six positive values, more often in the first coordinates. */
  SPARSE {
    @Override
    void fill(float[] row, Random random) {
      for (int i = 0; i < 6; i++) {
        row[(int) (row.length * random.nextFloat() * random.nextFloat())] +=
            0.5f + random.nextFloat();
      }
    }
  },
  /** Student's t with two degrees of freedom in each coordinate, so of infinite variance. */
  HEAVY_TAILED {
    @Override
    void fill(float[] row, Random random) {
      for (int i = 0; i < row.length; i++) {
        row[i] = (float) (random.nextGaussian() / Math.sqrt(random.nextExponential()));
      }
    }
  },
  /** Clustered directions around the origin, with lengths that vary a hundredfold. */
  MIXED_LENGTHS {
    @Override
    void fill(float[] row, Random random) {
      CLUSTERED.fill(row, random);
      float length = (float) Math.pow(100, random.nextDouble());
      for (int i = 0; i < row.length; i++) {
        row[i] = (row[i] - 2) * length;
      }
    }
  };

  private static final Map<List<Integer>, float[][][]> SHAPES = new ConcurrentHashMap<>();

  abstract void fill(float[] row, Random random);

  /** For each cluster some vectors with values from 0 to 1, which are the same in every run. */
  private static float[][][] shapes(int clusters, int vectors, int dimension) {
    return SHAPES.computeIfAbsent(
        List.of(clusters, vectors, dimension), unused -> uniform(clusters, vectors, dimension));
  }

  private static float[][][] uniform(int clusters, int vectors, int dimension) {
    float[][][] shapes = new float[clusters][vectors][dimension];
    for (int cluster = 0; cluster < clusters; cluster++) {
      Random random = new Random(cluster * 7919L);
      for (float[] vector : shapes[cluster]) {
        for (int i = 0; i < dimension; i++) {
          vector[i] = random.nextFloat();
        }
      }
    }
    return shapes;
  }

  float[][] rows(int count, int dimension, long seed) {
    Random random = new Random(seed);
    return Stream.generate(
            () -> {
              float[] row = new float[dimension];
              fill(row, random);
              return row;
            })
        .limit(count)
        .toArray(float[][]::new);
  }
}
