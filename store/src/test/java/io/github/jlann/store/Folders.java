package io.github.jlann.store;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.apache.lucene.store.FSDirectory;

/** Copies and damages the files of stores. */
final class Folders {
  private Folders() {}

  static void copy(Path from, Path to) throws IOException {
    Files.createDirectories(to);
    for (String name : FSDirectory.listAll(from)) {
      Files.copy(from.resolve(name), to.resolve(name));
    }
  }

  /** The first file whose name ends so. */
  static Path file(Path folder, String ending) throws IOException {
    return Arrays.stream(FSDirectory.listAll(folder))
        .filter(name -> name.endsWith(ending))
        .map(folder::resolve)
        .findFirst()
        .orElseThrow();
  }

  /** Changes the middle of a file in place, so that open readers see it too. */
  static void flipBit(Path file) throws IOException {
    try (RandomAccessFile bytes = new RandomAccessFile(file.toFile(), "rw")) {
      bytes.seek(bytes.length() / 2);
      int sound = bytes.read();
      bytes.seek(bytes.length() / 2);
      bytes.write(sound ^ 1);
    }
  }
}
