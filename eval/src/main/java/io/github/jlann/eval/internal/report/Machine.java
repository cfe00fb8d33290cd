package io.github.jlann.eval.internal.report;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** What the figures were measured on. It holds nothing that names a host or a user. */
record Machine(String processor, int cores, String system, String java, boolean simd) {
  static Machine current() {
    return new Machine(
        processorName(),
        Runtime.getRuntime().availableProcessors(),
        System.getProperty("os.name"),
        Runtime.version().toString(),
        ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent());
  }

  /** Java has no call for the model's name, but Linux has a file. */
  private static String processorName() {
    String architecture = System.getProperty("os.arch");
    try (Stream<String> lines = Files.lines(Path.of("/proc/cpuinfo"))) {
      return lines
          .filter(line -> line.startsWith("model name"))
          .map(line -> line.substring(line.indexOf(':') + 1).strip())
          .findFirst()
          .orElse(architecture);
    } catch (IOException | UncheckedIOException ignored) {
      return architecture;
    }
  }

  @Override
  public String toString() {
    return "%s (%s available), %s, Java %s%s"
        .formatted(
            processor,
            cores == 1 ? "1 core" : cores + " cores",
            system,
            java,
            simd ? "" : " without the Vector API");
  }
}
