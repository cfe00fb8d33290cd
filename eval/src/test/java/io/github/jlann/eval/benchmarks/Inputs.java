package io.github.jlann.eval.benchmarks;

import io.github.jlann.datasets.ReadOptions;
import io.github.jlann.datasets.VectorFiles;
import io.github.jlann.datasets.internal.named.BenchmarkSet;
import io.github.jlann.datasets.internal.named.NamedSets;
import io.github.jlann.embed.internal.product.Matrix;
import io.github.jlann.kernels.internal.util.SeededRandom;
import java.io.IOException;
import java.nio.file.Path;

/** What the benchmarks run on. */
final class Inputs {
  static final String DEFAULT_SET = "synthetic-clusters-50000x256-seed7";

  private Inputs() {}

  static float[] gaussian(int length) {
    return new SeededRandom(length, "benchmark").gaussians(length);
  }

  static Matrix gaussian(int rows, int columns) {
    SeededRandom random = new SeededRandom(rows, "benchmark");
    Matrix matrix = Matrix.allocate(rows, columns);
    for (int row = 0; row < rows; row++) {
      matrix.setRow(row, random.gaussians(columns));
    }
    return matrix;
  }

  /** The rows of a named set, or of base.fvecs in a folder. */
  static float[][] base(String set) throws IOException {
    return NamedSets.isKnown(set) ? named(set).base() : read(set, "base.fvecs");
  }

  /** The queries of a named set, or of query.fvecs in a folder. */
  static float[][] queries(String set) throws IOException {
    return NamedSets.isKnown(set) ? named(set).queries() : read(set, "query.fvecs");
  }

  private static BenchmarkSet named(String set) throws IOException {
    return NamedSets.load(set, NamedSets.defaultCacheFolder(), unused -> {});
  }

  private static float[][] read(String folder, String file) throws IOException {
    return VectorFiles.readAll(Path.of(folder, file), ReadOptions.defaults()).vectors();
  }
}
