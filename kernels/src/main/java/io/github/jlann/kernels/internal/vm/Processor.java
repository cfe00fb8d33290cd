package io.github.jlann.kernels.internal.vm;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** What the Vector API does not tell about the processor. */
public final class Processor {
  private Processor() {}

  /** Whether Linux lists this x86 feature. It is false wherever that cannot be told. */
  public static boolean has(String flag) {
    try (Stream<String> lines = Files.lines(Path.of("/proc/cpuinfo"))) {
      return lines
          .filter(line -> line.startsWith("flags"))
          .limit(1)
          .anyMatch(line -> List.of(line.split(" ")).contains(flag));
    } catch (IOException | UncheckedIOException | SecurityException e) {
      return false;
    }
  }
}
