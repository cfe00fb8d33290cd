package io.github.jlann.index.internal;

import io.github.jlann.embed.internal.product.LinearMap;
import io.github.jlann.embed.internal.transform.TransformSpec;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;

/** Seeded data, and plain arithmetic in doubles that shares no code with the index. */
public final class Naive {
  private Naive() {}

  /** Rows with unit normal noise around some means, which have this deviation around (3, 3 ..). */
  public static float[][] clusters(int rows, int dimension, int means, double spread, long seed) {
    Random random = new Random(seed);
    double[][] middles = new double[means][];
    Arrays.setAll(
        middles,
        unused ->
            IntStream.range(0, dimension)
                .mapToDouble(i -> random.nextGaussian(3, spread))
                .toArray());
    float[][] data = new float[rows][dimension];
    for (float[] row : data) {
      double[] middle = middles[random.nextInt(means)];
      for (int i = 0; i < dimension; i++) {
        row[i] = (float) (middle[i] + random.nextGaussian());
      }
    }
    return data;
  }

  public static double[] doubles(float[] x) {
    return IntStream.range(0, x.length).mapToDouble(i -> x[i]).toArray();
  }

  public static double dot(double[] x, double[] y) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += x[i] * y[i];
    }
    return sum;
  }

  public static double[] minus(double[] x, double[] y) {
    double[] difference = new double[x.length];
    Arrays.setAll(difference, i -> x[i] - y[i]);
    return difference;
  }

  public static double squaredDistance(double[] x, double[] y) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += (x[i] - y[i]) * (x[i] - y[i]);
    }
    return sum;
  }

  public static double[] mean(double[][] vectors) {
    double[] mean = new double[vectors[0].length];
    Arrays.setAll(mean, i -> Arrays.stream(vectors).mapToDouble(x -> x[i]).sum() / vectors.length);
    return mean;
  }

  /** The numbers of the candidates, nearest to x first. */
  public static int[] byDistance(double[] x, double[][] candidates) {
    double[] distances =
        Arrays.stream(candidates).mapToDouble(c -> squaredDistance(x, c)).toArray();
    return IntStream.range(0, candidates.length)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> distances[i]))
        .mapToInt(i -> i)
        .toArray();
  }

  /** A transform's matrix, read off column by column. The embed module tests its entries. */
  public static double[][] matrix(TransformSpec transform) {
    LinearMap.Block block = transform.create().newBlock(1);
    double[][] matrix = new double[transform.outputs()][transform.inputs()];
    float[] image = new float[transform.outputs()];
    for (int input = 0; input < transform.inputs(); input++) {
      float[] unit = new float[transform.inputs()];
      unit[input] = 1;
      block.load(0, unit);
      block.finish(1).getRow(0, image);
      for (int output = 0; output < image.length; output++) {
        matrix[output][input] = image[output];
      }
    }
    return matrix;
  }

  public static double[] times(double[][] matrix, double[] x) {
    return Arrays.stream(matrix).mapToDouble(row -> dot(row, x)).toArray();
  }
}
