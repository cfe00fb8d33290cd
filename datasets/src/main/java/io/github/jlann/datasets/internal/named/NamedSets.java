package io.github.jlann.datasets.internal.named;

import io.github.jlann.datasets.BadInputException;
import io.github.jlann.datasets.ReadOptions;
import io.github.jlann.datasets.VectorFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Benchmark sets by name: those of ann-benchmarks, downloaded once, and seeded synthetic ones. */
public final class NamedSets {
  private static final Path DEBIAN_FASHION_MNIST = Path.of("/usr/share/datasets/fashion-mnist");

  private NamedSets() {}

  /**
   * Returns the short names. The full ann-benchmarks names are known too, and a synthetic name may
   * end in a size and a seed, as in {@code synthetic-clusters-50000x256-seed7}.
   */
  public static List<String> names() {
    return Stream.concat(AnnBenchmarks.shortNames().stream(), SyntheticSet.names().stream())
        .toList();
  }

  /** Tells whether {@link #load} knows the name, in any letter case. */
  public static boolean isKnown(String name) {
    return AnnBenchmarks.fullName(name).isPresent() || SyntheticSet.parse(name).isPresent();
  }

  /**
   * Loads a set, first downloading it if it is neither installed nor in {@code cacheFolder}. The
   * environment variable {@code JLANN_DATASETS_URL} names a mirror.
   *
   * @param notes hears where the set comes from
   * @throws BadInputException if the name is unknown or the set's file is damaged
   */
  public static BenchmarkSet load(String name, Path cacheFolder, Consumer<String> notes)
      throws IOException {
    return load(name, cacheFolder, notes, AnnBenchmarks.site(), DEBIAN_FASHION_MNIST);
  }

  public static BenchmarkSet load(
      String name, Path cacheFolder, Consumer<String> notes, String site, Path fashionMnist)
      throws IOException {
    Optional<SyntheticSet> synthetic = SyntheticSet.parse(name);
    if (synthetic.isPresent()) {
      SyntheticSet.Vectors vectors = synthetic.get().generate();
      notes.accept(name + ": generated as " + synthetic.get().fullName());
      return new BenchmarkSet(vectors.base(), vectors.queries());
    }
    String fullName =
        AnnBenchmarks.fullName(name)
            .orElseThrow(
                () ->
                    new BadInputException(
                        name + ": no such set; the names are " + String.join(", ", names())));
    Path train = fashionMnist.resolve("train-images-idx3-ubyte.gz");
    Path test = fashionMnist.resolve("t10k-images-idx3-ubyte.gz");
    if (fullName.startsWith("fashion-mnist") && Files.isReadable(train) && Files.isReadable(test)) {
      notes.accept(name + ": reading the package installed in " + fashionMnist);
      ReadOptions options = ReadOptions.defaults();
      return new BenchmarkSet(
          VectorFiles.readAll(train, options).vectors(),
          VectorFiles.readAll(test, options).vectors());
    }
    Path file = cacheFolder.resolve(fullName + ".hdf5");
    if (Files.exists(file)) {
      notes.accept(name + ": reading " + file);
    } else {
      AnnBenchmarks.download(site, file, notes);
    }
    return BenchmarkFile.read(file)
        .orElseThrow(
            () ->
                new BadInputException(
                    file + ": not an ann-benchmarks file; delete it to download it again"));
  }

  /**
   * Returns {@code $JLANN_CACHE}, or else the folder {@code jlann} in {@code $XDG_CACHE_HOME} or in
   * {@code ~/.cache}. The folder need not exist.
   */
  public static Path defaultCacheFolder() {
    String own = System.getenv("JLANN_CACHE");
    if (own != null && !own.isBlank()) {
      return Path.of(own);
    }
    String shared = System.getenv("XDG_CACHE_HOME");
    return shared != null && !shared.isBlank()
        ? Path.of(shared, "jlann")
        : Path.of(System.getProperty("user.home"), ".cache", "jlann");
  }
}
