package io.github.jlann.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.github.jlann.store.internal.folder.StoreState;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.util.Version;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DamageTest {
  private static final float[][] ROWS = Data.clustered(600, 8, 1);

  @TempDir Path folder;

  @BeforeEach
  void write() throws IOException {
    try (VectorStore store = VectorStore.builder().sketchDimension(32).open(folder)) {
      store.load(Data.source(ROWS, 0, ROWS.length));
      store.delete("5");
      store.calibrateOn(Arrays.copyOf(ROWS, 5));
    }
    assertThat(VectorStore.check(folder)).isEmpty();
  }

  private List<Path> files() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> !file.endsWith(IndexWriter.WRITE_LOCK_NAME)).sorted().toList();
    }
  }

  private Path file(String extension) throws IOException {
    return files().stream()
        .filter(file -> file.toString().endsWith(extension))
        .findFirst()
        .orElseThrow();
  }

  @Test
  void checkNamesAnyFileWithAFlippedBitOrACutEnd() throws IOException {
    assertThat(files()).hasSizeGreaterThan(10);
    Random random = new Random(1);
    for (Path file : files()) {
      byte[] sound = Files.readAllBytes(file);
      for (int place : List.of(0, random.nextInt(sound.length), sound.length - 1)) {
        byte[] flipped = sound.clone();
        flipped[place] ^= (byte) (1 << random.nextInt(8));
        for (byte[] damaged : List.of(flipped, Arrays.copyOf(sound, place))) {
          Files.write(file, damaged);
          assertThat(VectorStore.check(folder))
              .singleElement()
              .asString()
              .startsWith(file.getFileName() + ": is damaged");
        }
      }
      Files.delete(file);
      if (VectorStore.exists(folder)) {
        assertThat(VectorStore.check(folder)).containsExactly(file.getFileName() + ": is missing");
      }
      Files.write(file, sound);
    }
  }

  @Test
  void aCutFileIsRefusedOnOpening() throws IOException {
    Path data = file(".jld");
    Files.write(data, Arrays.copyOf(Files.readAllBytes(data), 1000));
    assertThatIOException()
        .isThrownBy(() -> VectorStore.open(folder))
        .withMessageContainingAll("is damaged", data.getFileName().toString());
  }

  /** Changes a file as another release would have written it, with a checksum to match. */
  private static void rewrite(Path file, Consumer<ByteBuffer> change) throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file));
    change.accept(bytes);
    CRC32 checksum = new CRC32();
    checksum.update(bytes.array(), 0, bytes.capacity() - Long.BYTES);
    Files.write(file, bytes.putLong(bytes.capacity() - Long.BYTES, checksum.getValue()).array());
  }

  private static int endOf(String text, ByteBuffer bytes) {
    int start = StandardCharsets.ISO_8859_1.decode(bytes.duplicate()).toString().indexOf(text);
    assertThat(start).isPositive();
    return start + text.length();
  }

  private void assertRefusedUntouched(String reason) throws IOException {
    List<Path> before = files();
    assertThatIOException()
        .isThrownBy(() -> VectorStore.openReadOnly(folder))
        .withMessageContaining(reason);
    assertThatIOException()
        .isThrownBy(() -> VectorStore.open(folder))
        .withMessageContaining(reason);
    assertThatIOException()
        .isThrownBy(() -> VectorStore.check(folder))
        .withMessageContaining(reason);
    assertThat(files()).isEqualTo(before);
  }

  @Test
  void aNewerSegmentIsRefused() throws IOException {
    rewrite(file(".jlm"), bytes -> bytes.putInt(endOf("JlannVectorsFormatMeta", bytes), 4));
    assertRefusedUntouched("needs a newer release of JLANN");
  }

  @Test
  void aFileOfANewerLuceneIsBlamedOnLucene() throws IOException {
    rewrite(file(".fnm"), bytes -> bytes.putInt(endOf("FieldInfos", bytes), 99));
    assertRefusedUntouched("needs a newer Lucene than " + Version.LATEST);
  }

  @Test
  void aNewerStoreIsRefused() throws IOException {
    rewrite(
        file("segments_1"),
        bytes -> bytes.put(endOf(StoreState.VERSION_KEY, bytes) + 1, (byte) '9'));
    Files.writeString(folder.resolve("_9.new"), "what only that release knows");
    assertRefusedUntouched("has format version 9 and needs a newer release of JLANN");
  }

  @Test
  void aTransformThatItsSeedNoLongerGivesIsRefused() throws IOException {
    rewrite(file(".jlm"), bytes -> bytes.put(endOf("l2", bytes), (byte) 1));
    assertRefusedUntouched("fingerprint");
  }
}
