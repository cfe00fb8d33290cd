package io.github.jlann.datasets;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.arrow.compression.CommonsCompressionFactory;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.Float4Vector;
import org.apache.arrow.vector.TimeStampMilliVector;
import org.apache.arrow.vector.TinyIntVector;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ViewVarCharVector;
import org.apache.arrow.vector.complex.FixedSizeListVector;
import org.apache.arrow.vector.complex.ListVector;
import org.apache.arrow.vector.complex.StructVector;
import org.apache.arrow.vector.complex.impl.UnionListWriter;
import org.apache.arrow.vector.compression.CompressionUtil.CodecType;
import org.apache.arrow.vector.compression.NoCompressionCodec;
import org.apache.arrow.vector.dictionary.Dictionary;
import org.apache.arrow.vector.dictionary.DictionaryProvider.MapDictionaryProvider;
import org.apache.arrow.vector.ipc.ArrowFileWriter;
import org.apache.arrow.vector.ipc.ArrowStreamWriter;
import org.apache.arrow.vector.ipc.ArrowWriter;
import org.apache.arrow.vector.ipc.message.IpcOption;
import org.apache.arrow.vector.types.Types.MinorType;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.DictionaryEncoding;
import org.apache.arrow.vector.types.pojo.FieldType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Reads what Arrow's own Java library writes. */
class ArrowTest {
  private static final List<String> IDS = List.of("ant", "a bee with a long name");

  @TempDir Path folder;

  /** Writes the two rows in each of two batches, with columns of several layouts. */
  private static byte[] table(boolean asFile, CodecType codec) throws IOException {
    DictionaryEncoding encoding = new DictionaryEncoding(3, false, new ArrowType.Int(8, true));
    try (BufferAllocator memory = new RootAllocator();
        VarCharVector kinds = new VarCharVector("kinds", memory);
        ViewVarCharVector id = new ViewVarCharVector("id", memory);
        TinyIntVector kind =
            new TinyIntVector(
                "kind", new FieldType(true, MinorType.TINYINT.getType(), encoding), memory);
        ListVector roles = ListVector.empty("roles", memory);
        ListVector tags = ListVector.empty("tags", memory);
        StructVector metadata = StructVector.empty("metadata", memory);
        FixedSizeListVector embedding = FixedSizeListVector.empty("embedding", 3, memory)) {
      kinds.setSafe(0, "crawls".getBytes(UTF_8));
      kinds.setSafe(1, "flies".getBytes(UTF_8));
      kinds.setValueCount(2);
      Float4Vector values =
          embedding
              .<Float4Vector>addOrGetVector(FieldType.nullable(MinorType.FLOAT4.getType()))
              .getVector();
      TimeStampMilliVector seen =
          metadata.addOrGet(
              "seen",
              FieldType.nullable(MinorType.TIMESTAMPMILLI.getType()),
              TimeStampMilliVector.class);
      UnionListWriter role = roles.getWriter();
      UnionListWriter tag = tags.getWriter();
      for (int row = 0; row < 2; row++) {
        id.setSafe(row, IDS.get(row).getBytes(UTF_8));
        kind.setSafe(row, row);
        seen.setSafe(row, 86_400_000);
        role.setPosition(row);
        role.startList();
        role.writeBigInt(Long.MAX_VALUE - row);
        role.endList();
        tag.setPosition(row);
        tag.startList();
        tag.writeVarChar("tag " + row);
        tag.endList();
        embedding.setNotNull(row);
        for (int i = 0; i < 3; i++) {
          values.setSafe(3 * row + i, Fixtures.ROWS[row][i]);
        }
      }
      metadata.setIndexDefined(0);
      VectorSchemaRoot root = VectorSchemaRoot.of(id, kind, roles, tags, metadata, embedding);
      root.setRowCount(2);
      return write(root, new MapDictionaryProvider(new Dictionary(kinds, encoding)), asFile, codec);
    }
  }

  private static byte[] write(
      VectorSchemaRoot root, MapDictionaryProvider dictionaries, boolean asFile, CodecType codec)
      throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    var codecs =
        codec == CodecType.NO_COMPRESSION
            ? NoCompressionCodec.Factory.INSTANCE
            : CommonsCompressionFactory.INSTANCE;
    try (ArrowWriter writer =
        asFile
            ? new ArrowFileWriter(
                root,
                dictionaries,
                Channels.newChannel(bytes),
                Map.of(),
                IpcOption.DEFAULT,
                codecs,
                codec)
            : new ArrowStreamWriter(
                root, dictionaries, Channels.newChannel(bytes), IpcOption.DEFAULT, codecs, codec)) {
      writer.writeBatch();
      writer.writeBatch();
    }
    return bytes.toByteArray();
  }

  private Path file(byte[] bytes) throws IOException {
    return Files.write(folder.resolve("rows"), bytes);
  }

  @ParameterizedTest
  @EnumSource(CodecType.class)
  void readsStreamsAndFiles(CodecType codec) throws IOException {
    for (boolean asFile : List.of(false, true)) {
      List<VectorRow> rows = Fixtures.read(file(table(asFile, codec)));
      assertThat(rows).hasSize(4);
      for (int i = 0; i < rows.size(); i++) {
        assertThat(rows.get(i).id()).isEqualTo(IDS.get(i % 2));
        assertThat(rows.get(i).vector()).containsExactly(Fixtures.ROWS[i % 2]);
      }
      assertThat(rows.getFirst().metadata())
          .isEqualTo(
              Map.of(
                  "kind",
                  "crawls",
                  "roles",
                  List.of(Long.MAX_VALUE),
                  "tags",
                  List.of("tag 0"),
                  "seen",
                  "1970-01-02T00:00:00Z"));
      assertThat(rows.getLast().metadata())
          .isEqualTo(
              Map.of(
                  "kind", "flies", "roles", List.of(Long.MAX_VALUE - 1), "tags", List.of("tag 1")));
    }
  }

  @Test
  void readsABufferThatIsTooLargeToDecompressOnTheHeap() throws IOException {
    int count = 1100;
    int dimension = 1024;
    try (BufferAllocator memory = new RootAllocator();
        FixedSizeListVector embedding = FixedSizeListVector.empty("v", dimension, memory)) {
      Float4Vector values =
          embedding
              .<Float4Vector>addOrGetVector(FieldType.nullable(MinorType.FLOAT4.getType()))
              .getVector();
      IntStream.range(0, count).forEach(embedding::setNotNull);
      IntStream.range(0, count * dimension).forEach(i -> values.setSafe(i, i));
      VectorSchemaRoot root = VectorSchemaRoot.of(embedding);
      root.setRowCount(count);
      List<VectorRow> rows =
          Fixtures.read(file(write(root, new MapDictionaryProvider(), true, CodecType.ZSTD)));
      assertThat(rows).hasSize(2 * count);
      assertThat(rows.getLast().vector()).endsWith(count * dimension - 1);
    }
  }

  @Test
  void damageGivesAMessageAndNoHugeAllocation() throws IOException {
    byte[] stream = table(false, CodecType.ZSTD);
    Fixtures.assertRefused(file(Arrays.copyOf(stream, stream.length - 20)), "truncated");
    byte[] feather = table(true, CodecType.NO_COMPRESSION);
    Fixtures.assertRefused(file(Arrays.copyOf(feather, feather.length - 20)), "truncated");
    int refused = 0;
    for (int at = 8; at + Integer.BYTES <= stream.length; at += Integer.BYTES) {
      byte[] lying = stream.clone();
      ByteBuffer.wrap(lying).order(LITTLE_ENDIAN).putInt(at, Integer.MAX_VALUE - 8);
      try {
        Fixtures.read(file(lying));
      } catch (BadInputException ignored) {
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(stream.length / 16);
  }

  @Test
  void readsTheListedShardsOfOneSplitOfASavedDataSet() throws IOException {
    byte[] shard = table(false, CodecType.NO_COMPRESSION);
    Files.writeString(folder.resolve("dataset_dict.json"), "{\"splits\": [\"corpus\", \"dev\"]}");
    for (String name : List.of("corpus", "dev")) {
      Path split = Files.createDirectory(folder.resolve(name));
      Files.writeString(
          split.resolve("state.json"),
          "{\"_data_files\": [{\"filename\": \"data-0.arrow\"}, {\"filename\": \"data-1.arrow\"}], \"_split\": \"x\"}");
      for (String file : List.of("data-0.arrow", "data-1.arrow", "cache-3f2a.arrow")) {
        Files.write(split.resolve(file), shard);
      }
    }
    Fixtures.assertRefused(folder, "--dataset: 'corpus', 'dev'");
    assertThat(Fixtures.read(folder, ReadOptions.defaults().withDataset("dev"))).hasSize(8);
    assertThat(Fixtures.read(folder.resolve("corpus"))).hasSize(8);
    Files.delete(folder.resolve("corpus/data-1.arrow"));
    Fixtures.assertRefused(folder.resolve("corpus"), "'data-1.arrow'");
  }
}
