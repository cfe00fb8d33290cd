package io.github.jlann.query;

import java.util.Random;

/** Rows on which sums in floats, or a common centre, go wrong. None is all zeros. */
enum AwkwardRows {
  PLAIN,
  BYTES_WITH_TIES,
  FAR_FROM_THE_ORIGIN,
  FAR_CLUSTERS,
  NEAR_COPIES,
  OF_EVERY_LENGTH,
  HUGE,
  TINY;

  float[][] rows(Random random, int count, int dimension) {
    float[][] rows = new float[count][dimension];
    for (int row = 0; row < count; row++) {
      double length = Math.pow(10, random.nextInt(-38, 37));
      for (int i = 0; i < dimension; i++) {
        double noise = random.nextGaussian();
        double value =
            switch (this) {
              case PLAIN -> noise;
              case BYTES_WITH_TIES -> 200 + random.nextInt(2);
              case FAR_FROM_THE_ORIGIN -> 1e6 + noise;
              case FAR_CLUSTERS -> (row % 3 == i % 3 ? 1e4 : -1e4) + noise;
              case NEAR_COPIES -> row < 8 ? noise : rows[row % 8][i] * (1 + 1e-7 * noise);
              case OF_EVERY_LENGTH -> length * noise;
              case HUGE -> 3e17 * noise;
              case TINY -> 1e-21 * noise;
            };
        rows[row][i] = (float) value == 0 ? Float.MIN_VALUE : (float) value;
      }
    }
    return rows;
  }
}
