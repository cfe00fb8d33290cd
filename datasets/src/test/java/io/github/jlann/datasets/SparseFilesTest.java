package io.github.jlann.datasets;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.github.jlann.datasets.internal.FloatReader;
import io.github.jlann.datasets.internal.sparse.SparseRow;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** SciPy's npz, Matrix Market and svmlight. */
class SparseFilesTest {
  private static final String MARKET = "%%MatrixMarket matrix ";
  private static final String GENERAL = MARKET + "coordinate real general\n";

  private record Cell(int row, int column, int value) {}

  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("rows"), text);
  }

  private static float[][] rows(Path file, ReadOptions options) throws IOException {
    return VectorFiles.readAll(file, options).vectors();
  }

  /** The entries come in no order, repeat each other, and leave rows empty. */
  @Property(tries = 12, seed = "1")
  void everyFormatGivesTheMatrixOfItsEntries(
      @ForAll @IntRange(min = 1, max = 5000) int rows,
      @ForAll @IntRange(min = 1, max = 9) int columns,
      @ForAll long seed)
      throws IOException {
    Random random = new Random(seed);
    List<Cell> cells = new ArrayList<>();
    float[][] expected = new float[rows][columns];
    List<StringBuilder> lines = Stream.generate(() -> new StringBuilder("1")).limit(rows).toList();
    StringBuilder market =
        new StringBuilder(GENERAL + rows + " " + columns + " " + 2 * rows + "\n");
    while (cells.size() < 2 * rows) {
      Cell cell = new Cell(random.nextInt(rows), random.nextInt(columns), random.nextInt(-9, 9));
      cells.add(cell);
      expected[cell.row()][cell.column()] += (float) cell.value();
      lines.get(cell.row()).append(" " + cell.column() + ":" + cell.value());
      market.append((cell.row() + 1) + " " + (cell.column() + 1) + " " + cell.value() + "\n");
    }
    Path file = Files.createTempFile("sparse", "");
    try {
      for (byte[] content :
          List.of(
              scipy("csr", rows, columns, cells),
              scipy("csc", rows, columns, cells),
              scipy("coo", rows, columns, cells),
              market.toString().getBytes(ISO_8859_1),
              String.join("\n", lines).getBytes(ISO_8859_1))) {
        ReadOptions options = ReadOptions.defaults().withVectorColumn("0.." + (columns - 1));
        assertThat(rows(Files.write(file, content), options)).isDeepEqualTo(expected);
      }
    } finally {
      Files.delete(file);
    }
  }

  static Stream<Arguments> texts() {
    float[][] symmetric = {{1, 2}, {2, 3}};
    return Stream.of(
        arguments(
            MARKET + "coordinate integer symmetric\n%\n2 2 3\n1 1 1\n2 1 2\n2 2 3", symmetric),
        arguments(MARKET + "array real symmetric\r\n2 2\r\n1\r\n2\r\n3\r\n", symmetric),
        arguments(MARKET + "Array Real General\n2 2\n1\n2\n3\n4\n", new float[][] {{1, 3}, {2, 4}}),
        arguments(MARKET + "array real skew-symmetric\n2 2\n5\n", new float[][] {{0, -5}, {5, 0}}),
        arguments(MARKET + "coordinate pattern general\n1 2 1\n1 2\n", new float[][] {{0, 1}}),
        arguments("\ufeff# a: b\n0\n\n+1 2:5E-1 # 9:9\n", new float[][] {{0, 0}, {0, 0.5f}}),
        arguments("1 1:2\n1 0:3\n", new float[][] {{0, 2}, {3, 0}}),
        arguments("# Column indices are zero-based\n1 1:2\n", new float[][] {{0, 2}}),
        arguments("x0,x1,at\n0.5,2,2024-05-01 10:30\n", new float[][] {{0.5f, 2}}),
        arguments("0.5,2.5,2024-05-01 10:30\n", new float[][] {{0.5f, 2.5f}}));
  }

  @ParameterizedTest
  @MethodSource("texts")
  void readsEveryKindOfText(String text, float[][] expected) throws IOException {
    assertThat(rows(file(text), ReadOptions.defaults())).isDeepEqualTo(expected);
  }

  @Test
  void svmlightHasLabelsAndSaysWhichColumnsItTook() throws IOException {
    List<String> notes = new ArrayList<>();
    Path file = file("-1 qid:7 3:1\n0.5 1:1\n2,4 1:1\n 1:1\n");
    assertThat(Fixtures.read(file, ReadOptions.defaults().withNotes(notes::add)))
        .extracting(VectorRow::metadata)
        .containsExactly(
            Map.of("label", -1L, "qid", 7L),
            Map.of("label", 0.5),
            Map.of("label", List.of(2L, 4L)),
            Map.of());
    assertThat(notes).singleElement().asString().contains("1..3", "--vector-column");
    assertThatThrownBy(() -> rows(file, ReadOptions.defaults().withVectorColumn("0..2")))
        .hasMessageContaining("line 1: index 3 is outside the columns 0..2");
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        arguments(GENERAL + "2 2 2\n1 1 1\n", "truncated"),
        arguments("A title\n" + GENERAL + "2 2 1\n1 1 1\n", "must start with its banner"),
        arguments(GENERAL + "2 2 1\n1 1 1\n2 2 1\n", "line 4: more data follows"),
        arguments(GENERAL + "2 2 1\n1 3 1\n", "row 1 (line 3): column 3 is outside"),
        arguments(GENERAL + "2 2 1\n0 1 1\n", "is outside"),
        arguments(GENERAL + "2 2 1\n1 1\n", "line 3: has 2 numbers"),
        arguments(GENERAL + "2 2 1\n1 1 nan\n", "line 3: 'nan' is not a finite number"),
        arguments(GENERAL + "2 2 2\n2 1 3e38\n2 1 3e38\n", "row 2: value 1 is Infinity"),
        arguments(GENERAL + "1 1048577 0\n", "over the limit of 1048576"),
        arguments(GENERAL + "1 65537 0\n", "embed them first"),
        arguments(MARKET + "coordinate real symmetric\n2 3 0\n", "square"),
        arguments("1 1:1\n1 2:1e39\n", "row 2: value 2 is 1.0E39, too large"),
        arguments("1 1:1\n1 2:\n", "line 2: '' is not a finite number"),
        arguments("1 1:1\n1 2:1 0 3:1\n", "line 2: '0' is not of the form index:value"),
        arguments("1 1:1\n1 -2:1\n", "line 2: '-2' is not a count or an index"));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void faultsAreNamed(String text, String cause) throws IOException {
    Fixtures.assertRefused(file(text), cause);
  }

  @Test
  void otherAndDamagedScipyFilesAreRefused() throws IOException {
    Path file = folder.resolve("rows.npz");
    List<Cell> cells = List.of(new Cell(0, 2, 'V'));
    Fixtures.assertRefused(Files.write(file, scipy("dia", 1, 3, cells)), "matrix.tocsr()");
    Fixtures.assertRefused(Files.write(file, scipy("csr", 1, 2, cells)), "column 3 is outside");
    for (String format : List.of("csr", "csc", "coo")) {
      String bytes = new String(scipy(format, 1, 3, cells), ISO_8859_1);
      Files.writeString(file, bytes.replace("\n\0\0\0V", "\n\0\0\0W"), ISO_8859_1);
      Fixtures.assertRefused(file, "data.npy fails its checksum");
    }
  }

  @Test
  void theWidestRowsStaySparseAcrossShards() throws IOException {
    int width = 1 << 20;
    for (int shard = 0; shard < 2; shard++) {
      List<Cell> cells = List.of(new Cell(0, width - 1 - shard, -7));
      Files.write(folder.resolve("part-" + shard + ".npz"), scipy("coo", 1, width, cells));
    }
    try (FloatReader reader = (FloatReader) VectorFiles.open(folder, ReadOptions.defaults())) {
      for (int shard = 0; shard < 2; shard++) {
        SparseRow row = reader.nextSparse();
        assertThat(row).isNotNull();
        assertThat(row.columns()).containsExactly(width - 1 - shard);
        assertThat(row.values()).containsExactly(-7);
      }
      assertThat(reader.nextSparse()).isNull();
    }
  }

  private static byte[] scipy(String format, int rows, int columns, List<Cell> entries)
      throws IOException {
    boolean isCoo = format.equals("coo");
    boolean byColumn = format.equals("csc");
    ToIntFunction<Cell> major = byColumn ? Cell::column : Cell::row;
    List<Cell> cells =
        isCoo ? entries : entries.stream().sorted(Comparator.comparingInt(major)).toList();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      zip.setLevel(Deflater.NO_COMPRESSION);
      if (isCoo) {
        put(zip, "row", cells.stream().mapToInt(major));
      } else {
        Map<Integer, Long> counts =
            cells.stream().collect(Collectors.groupingBy(major::applyAsInt, Collectors.counting()));
        int[] starts = new int[(byColumn ? columns : rows) + 1];
        for (int i = 1; i < starts.length; i++) {
          starts[i] = starts[i - 1] + counts.getOrDefault(i - 1, 0L).intValue();
        }
        put(zip, "indptr", IntStream.of(starts));
      }
      put(
          zip,
          isCoo ? "col" : "indices",
          cells.stream().mapToInt(byColumn ? Cell::row : Cell::column));
      put(zip, "data", cells.stream().mapToInt(Cell::value));
      put(zip, "shape", IntStream.of(rows, columns));
      put(zip, "format", "|S3", "", format.getBytes(ISO_8859_1));
    }
    return bytes.toByteArray();
  }

  private static void put(ZipOutputStream zip, String name, IntStream numbers) throws IOException {
    int[] values = numbers.toArray();
    ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES * values.length);
    bytes.asIntBuffer().put(values);
    put(zip, name, ">i4", values.length + ",", bytes.array());
  }

  private static void put(
      ZipOutputStream zip, String name, String type, String shape, byte[] values)
      throws IOException {
    String header = "{'descr': '" + type + "', 'fortran_order': False, 'shape': (" + shape + ")}\n";
    zip.putNextEntry(new ZipEntry(name + ".npy"));
    zip.write(Fixtures.bytes("\u0093NUMPY\1\0", (short) header.length(), header));
    zip.write(values);
  }
}
