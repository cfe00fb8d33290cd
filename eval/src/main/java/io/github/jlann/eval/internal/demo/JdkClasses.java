package io.github.jlann.eval.internal.demo;

import io.github.jlann.eval.internal.Progress;
import java.io.IOException;
import java.net.URI;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A real data set that needs no download: each class of the running JDK, as the TF-IDF of the
 * strings in its constant pool, hashed into {@value #DIMENSION} signed buckets.
 */
final class JdkClasses {
  static final int DIMENSION = 2048;

  private final List<String> names = new ArrayList<>();
  private final List<List<String>> strings = new ArrayList<>();
  private final Map<String, Integer> classesUsing = new HashMap<>();

  private JdkClasses() {}

  static JdkClasses read(Progress progress) throws IOException {
    List<Path> files;
    try (Stream<Path> all =
        Files.walk(FileSystems.getFileSystem(URI.create("jrt:/")).getPath("/modules"))) {
      files =
          all.filter(
                  file -> file.toString().endsWith(".class") && !file.endsWith("module-info.class"))
              .sorted()
              .toList();
    }
    JdkClasses classes = new JdkClasses();
    for (Path file : files) {
      classes.add(file);
      progress.report("Reading the JDK's classes", (double) classes.names.size() / files.size());
    }
    return classes;
  }

  private void add(Path file) throws IOException {
    List<String> own = ConstantPool.strings(Files.readAllBytes(file));
    own.forEach(string -> classesUsing.merge(string, 1, Integer::sum));
    // The path is /modules/MODULE/PACKAGE/CLASS.class.
    String path = file.subpath(2, file.getNameCount()).toString();
    names.add(path.substring(0, path.lastIndexOf('.')).replace('/', '.'));
    strings.add(own);
  }

  List<String> names() {
    return names;
  }

  /** A pool holds a string once, so its weight is the inverse document frequency alone. */
  float[][] vectors() {
    float[][] vectors = new float[names.size()][DIMENSION];
    for (int row = 0; row < vectors.length; row++) {
      for (String string : strings.get(row)) {
        long hash = string.hashCode() * 0x9e3779b97f4a7c15L;
        float weight =
            (float) Math.log((double) names.size() / classesUsing.getOrDefault(string, 1));
        vectors[row][(int) (hash >>> 40) % DIMENSION] += hash < 0 ? -weight : weight;
      }
    }
    return vectors;
  }
}
