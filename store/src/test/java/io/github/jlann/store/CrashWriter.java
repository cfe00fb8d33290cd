package io.github.jlann.store;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A process that writes generations to a store until it is killed. Each generation replaces every
 * entry, so a store that is not at a commit shows a mixture.
 */
final class CrashWriter {
  static final int SIZE = 700;

  private CrashWriter() {}

  static List<Entry> generation(long number) {
    float[][] rows = Data.clustered(SIZE, 8, number);
    return IntStream.range(0, SIZE)
        .mapToObj(row -> Entry.of("e" + row, rows[row]).withMetadata(Map.of("generation", number)))
        .toList();
  }

  static long generationOf(VectorStore store) throws IOException {
    return store.get("e0").map(entry -> (Long) entry.metadata().get("generation")).orElse(0L);
  }

  /** Prints each step as it begins, and each generation once it is committed. */
  public static void main(String[] args) throws IOException {
    try (VectorStore store =
        VectorStore.builder().sketchDimension(32).threads(1).open(Path.of(args[0]))) {
      for (long number = generationOf(store) + 1; number < Long.parseLong(args[1]); number++) {
        List<Entry> entries = generation(number);
        System.out.println("add");
        store.upsertAll(entries.subList(0, 100));
        Iterator<Entry> rest = entries.listIterator(100);
        store.load(() -> rest.hasNext() ? rest.next() : null);
        System.out.println("commit");
        store.commit();
        System.out.println(number);
        System.out.println("merge");
        store.compact();
      }
    }
  }
}
