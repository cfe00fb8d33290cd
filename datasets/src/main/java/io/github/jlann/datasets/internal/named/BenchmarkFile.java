package io.github.jlann.datasets.internal.named;

import io.github.jlann.datasets.BadInputException;
import io.github.jlann.datasets.ReadOptions;
import io.github.jlann.datasets.VectorFiles;
import io.github.jlann.datasets.internal.NeighborLists;
import io.github.jlann.datasets.internal.array.Hdf5File;
import io.github.jlann.datasets.internal.io.Messages;
import io.github.jlann.datasets.internal.truth.Distance;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** Loads the ann-benchmarks layout of an HDF5 file. */
public final class BenchmarkFile {
  private BenchmarkFile() {}

  /** Any other file, a folder or a missing path gives an empty result. */
  public static Optional<BenchmarkSet> read(Path path) throws IOException {
    Hdf5File.Benchmark layout = Hdf5File.benchmark(path).orElse(null);
    if (layout == null) {
      return Optional.empty();
    }
    Distance distance = distance(path, layout.distance());
    ReadOptions options = ReadOptions.defaults();
    float[][] base = VectorFiles.readAll(path, options.withDataset("train")).vectors();
    float[][] queries = VectorFiles.readAll(path, options.withDataset("test")).vectors();
    if (base.length == 0 || queries.length == 0 || base[0].length != queries[0].length) {
      throw new BadInputException(path + ": 'train' and 'test' must hold vectors of one dimension");
    }
    int[][] neighbors = null;
    if (layout.hasNeighbors()) {
      neighbors = NeighborLists.read(path);
      if (neighbors.length != queries.length
          || Arrays.stream(neighbors)
              .flatMapToInt(Arrays::stream)
              .anyMatch(row -> row < 0 || row >= base.length)) {
        throw new BadInputException(
            path + ": 'neighbors' must list rows of 'train' for each row of 'test'");
      }
    }
    return Optional.of(new BenchmarkSet(base, queries, distance, Optional.ofNullable(neighbors)));
  }

  private static Distance distance(Path path, String name) throws BadInputException {
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "euclidean", "l2" -> Distance.EUCLIDEAN;
      case "angular", "cosine", "normalized" -> Distance.COSINE;
      case "dot", "ip" -> Distance.DOT;
      case "manhattan", "l1" -> Distance.MANHATTAN;
      default ->
          throw new BadInputException(
              path
                  + ": the distance "
                  + Messages.quote(name)
                  + " is not euclidean, angular, dot or manhattan");
    };
  }
}
