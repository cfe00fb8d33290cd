package io.github.jlann.store;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A process that writes generations to a store until it is killed. Each generation replaces every
 * entry of the last, so a store that is not at a commit shows a mixture.
 */
final class CrashWriter {
  private static final int SIZE = 300;
  private static final int MAX_ROUNDS = 1000;

  private CrashWriter() {}

  static List<Entry> generation(long number) {
    float[][] rows = Data.clustered(SIZE, SeedStore.DIMENSION, number);
    return IntStream.range(0, number == 0 ? 0 : SIZE)
        .mapToObj(row -> Entry.of("e" + row, rows[row]).withMetadata(Map.of("generation", number)))
        .toList();
  }

  static long generationOf(VectorStore store) throws IOException {
    return store.get("e0").map(entry -> (Long) entry.metadata().get("generation")).orElse(0L);
  }

  /**
   * {@code after} is what follows each commit: "merge", "restore", or anything else for nothing.
   */
  static ProcessBuilder process(Path folder, String after) {
    return new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-XX:-UsePerfData",
            "-cp",
            System.getProperty("java.class.path"),
            CrashWriter.class.getName(),
            folder.toString(),
            after)
        .redirectErrorStream(true);
  }

  /**
   * Prints each step as it begins, "next" with a generation that the store is about to be at, and
   * "at" once it is.
   */
  public static void main(String[] args) throws IOException {
    Path folder = Path.of(args[0]);
    Path backup = folder.resolveSibling("backup");
    boolean restores = args[1].equals("restore");
    for (int round = 0; round < MAX_ROUNDS; round++) {
      long number;
      try (VectorStore store =
          VectorStore.builder().sketchDimension(32).threads(1).flushEvery(40).open(folder)) {
        number = generationOf(store);
        if (restores) {
          store.backup(backup);
        }
        write(store, number + 1);
        if (args[1].equals("merge")) {
          System.out.println("merge");
          store.compact();
        }
      }
      if (restores) {
        System.out.println("next " + number + "\nrestore");
        VectorStore.restore(backup, folder);
        System.out.println("at " + number);
      }
    }
  }

  private static void write(VectorStore store, long number) throws IOException {
    List<Entry> entries = generation(number);
    System.out.println("add");
    store.upsertAll(entries.subList(0, 50));
    Iterator<Entry> loaded = entries.subList(50, 100).iterator();
    store.load(() -> loaded.hasNext() ? loaded.next() : null);
    for (Entry entry : entries.subList(100, SIZE)) {
      store.upsert(entry);
    }
    System.out.println("next " + number + "\ncommit");
    store.commit();
    System.out.println("at " + number);
  }
}
