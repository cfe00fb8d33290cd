package io.github.jlann.cli.internal.options;

import io.github.jlann.datasets.BadInputException;
import io.github.jlann.store.VectorStore;
import io.github.jlann.store.VectorStoreBuilder;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import picocli.CommandLine.Option;

/** The threads of a command that works on an index, and the opening of that index. */
public final class StoreOptions {
  @Option(
      names = "--threads",
      paramLabel = "T",
      description = "The threads to use (default: all processors).")
  public int threads = Runtime.getRuntime().availableProcessors();

  @FunctionalInterface
  public interface Opening<T> {
    T open() throws IOException;
  }

  public VectorStoreBuilder builder() {
    return VectorStore.builder().threads(threads);
  }

  public VectorStore forReading(Path index) throws IOException {
    return forReading(index, builder());
  }

  public static VectorStore forReading(Path index, VectorStoreBuilder builder) throws IOException {
    return refusing(() -> builder.openReadOnly(index));
  }

  public VectorStore forWriting(Path index) throws IOException {
    return forWriting(index, builder());
  }

  /** Opens an index that must be there already. */
  public static VectorStore forWriting(Path index, VectorStoreBuilder builder) throws IOException {
    if (!VectorStore.exists(index)) {
      throw new BadInputException(index + ": there is no index; make one with 'jlann build'");
    }
    return refusing(() -> builder.open(index));
  }

  /** Reports a failure to open an index as bad input, which a later failure is not. */
  public static <T> T refusing(Opening<T> opening) throws IOException {
    try {
      return opening.open();
    } catch (AccessDeniedException e) {
      throw new BadInputException(e.getFile() + ": permission denied", e);
    } catch (FileSystemException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
  }

  public static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }
}
