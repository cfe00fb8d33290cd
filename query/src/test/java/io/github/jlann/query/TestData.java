package io.github.jlann.query;

import java.util.Random;
import java.util.stream.Stream;

/** Seeded kinds of data. The shape is fixed by the kind; the seed draws the rows. */
enum TestData {
  /** Forty clusters, each spread mostly over a dozen directions. */
  CLUSTERED {
    @Override
    void fill(float[] row, Random random) {
      Random cluster = new Random(random.nextInt(40) * 7919L);
      for (int i = 0; i < row.length; i++) {
        row[i] = 4 * cluster.nextFloat() + 0.1f * random.nextFloat();
      }
      for (int direction = 0; direction < 12; direction++) {
        float along = (float) random.nextGaussian();
        for (int i = 0; i < row.length; i++) {
          row[i] += along * (cluster.nextFloat() - 0.5f);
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

  abstract void fill(float[] row, Random random);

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
