package io.github.jlann.store.internal.codec;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.index.internal.Storage;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import org.apache.lucene.codecs.CodecUtil;
import org.apache.lucene.index.SegmentInfo;
import org.apache.lucene.index.SegmentWriteState;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FilterDirectory;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexInput;
import org.apache.lucene.store.IndexOutput;
import org.apache.lucene.store.MMapDirectory;
import org.apache.lucene.store.NIOFSDirectory;
import org.apache.lucene.util.InfoStream;
import org.apache.lucene.util.StringHelper;
import org.apache.lucene.util.Version;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A spilled run comes back as a mapping of its file, and as a copy only if it has no such file. */
class SpillingStorageTest {
  private static final int WINDOW = 30_000;

  @TempDir Path folder;

  @Test
  void isMappedWhereTheDirectoryDoesNotMap() throws IOException {
    assertThat(comesBackMapped(new NIOFSDirectory(folder))).isTrue();
  }

  @Test
  void isMappedAcrossTheDirectorysChunks() throws IOException {
    assertThat(comesBackMapped(new MMapDirectory(folder, 1 << 14))).isTrue();
  }

  @Test
  void isCopiedWithoutAFile() throws IOException {
    assertThat(comesBackMapped(new ByteBuffersDirectory())).isFalse();
  }

  @Test
  void aFileWithOtherBytesThanTheDirectoryReadsIsNotMapped(@TempDir Path other) throws IOException {
    try (Directory plain = new NIOFSDirectory(other);
        Directory altering =
            new FilterDirectory(new NIOFSDirectory(folder)) {
              @Override
              public IndexInput openInput(String name, IOContext context) throws IOException {
                return plain.openInput(name, context);
              }
            };
        WholeFileMappings mappings = new WholeFileMappings(altering)) {
      write(plain, 1);
      write(altering, 2);
      try (IndexInput input = altering.openInput("file", IOContext.DEFAULT)) {
        assertThat(mappings.mapOrNull("file", input)).isNull();
      }
    }
  }

  private static void write(Directory directory, long value) throws IOException {
    try (IndexOutput out = directory.createOutput("file", IOContext.DEFAULT)) {
      out.writeLong(value);
      CodecUtil.writeFooter(out);
    }
  }

  private static boolean comesBackMapped(Directory directory) throws IOException {
    byte[] bytes = new byte[3 * WINDOW];
    new Random(1).nextBytes(bytes);
    try (directory) {
      MemorySegment memory;
      try (SpillingStorage storage = new SpillingStorage(stateIn(directory), 0)) {
        Storage.Run run = storage.newRun(bytes.length);
        for (int at = 0; at < bytes.length; at += WINDOW) {
          MemorySegment.copy(bytes, at, run.nextWindow(WINDOW), JAVA_BYTE, 0, WINDOW);
        }
        memory = run.toMemory();
        assertThat(memory.toArray(JAVA_BYTE)).isEqualTo(bytes);
      }
      assertThat(memory.scope().isAlive()).isFalse();
      assertThat(directory.listAll()).isEmpty();
      return memory.isMapped();
    }
  }

  private static SegmentWriteState stateIn(Directory directory) {
    SegmentInfo info =
        new SegmentInfo(
            directory,
            Version.LATEST,
            null,
            "_0",
            1,
            false,
            false,
            null,
            Map.of(),
            StringHelper.randomId(),
            Map.of(),
            null);
    return new SegmentWriteState(
        InfoStream.NO_OUTPUT, directory, info, null, null, IOContext.DEFAULT);
  }
}
