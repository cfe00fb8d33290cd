package io.github.jlann.eval.internal.engine;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.apache.lucene.util.IOUtils;

/** A flat temporary folder that goes when it is closed, or when the run is interrupted. */
final class ScratchFolder implements Closeable {
  private final Path path = Files.createTempDirectory("jlann-lucene");
  private final Thread cleanup = new Thread(this::deleteAtExit, "jlann-scratch-folder");

  ScratchFolder() throws IOException {
    Runtime.getRuntime().addShutdownHook(cleanup);
  }

  Path path() {
    return path;
  }

  @Override
  public void close() throws IOException {
    IOUtils.rm(path);
    try {
      Runtime.getRuntime().removeShutdownHook(cleanup);
    } catch (IllegalStateException ignored) {
      // The JVM is exiting, and the hook finds nothing left to delete.
    }
  }

  private void deleteAtExit() {
    for (File file : Objects.requireNonNullElse(path.toFile().listFiles(), new File[0])) {
      file.delete();
    }
    path.toFile().delete();
  }
}
