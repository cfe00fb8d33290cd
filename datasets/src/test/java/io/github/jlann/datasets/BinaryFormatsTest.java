package io.github.jlann.datasets;

import static io.github.jlann.datasets.Fixtures.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.datasets.internal.NeighborLists;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BinaryFormatsTest {
  @TempDir Path folder;

  private Path file(String name, Object... parts) throws IOException {
    return Files.write(folder.resolve(name), bytes(parts));
  }

  private static String npy(String descr, String fortran, String shape) {
    String header =
        "{'descr': '" + descr + "', 'fortran_order': " + fortran + ", 'shape': " + shape + "}\n";
    return "\u0093NUMPY\1\0" + (char) header.length() + "\0" + header;
  }

  @Test
  void contentOutranksTheName() throws IOException {
    Fixtures.assertRows(file("a.csv", 3, 0.5f, -1.25f, 2f, 3, 1f, 0.25f, -3f), "0", "1");
    Fixtures.assertRows(file("a.fvecs", 2, 3, 0.5f, -1.25f, 2f, 1f, 0.25f, -3f), "0", "1");
  }

  @Test
  void readsFortranOrderWord2VecAndSafetensors() throws IOException {
    Fixtures.assertRows(
        file("f", npy("<f4", "True", "(2, 1, 3)"), 0.5f, 1f, -1.25f, 0.25f, 2f, -3f), "0", "1");
    Fixtures.assertRows(
        file("w", "2 3\nant ", 0.5f, -1.25f, 2f, "\nbee ", 1f, 0.25f, -3f), "ant", "bee");
    String header = "{\"m\":{\"dtype\":\"F32\",\"shape\":[2,3],\"data_offsets\":[0,24]}}";
    Fixtures.assertRows(
        file("s", (long) header.length(), header, 0.5f, -1.25f, 2f, 1f, 0.25f, -3f), "0", "1");
  }

  @Test
  void npzKeepsLongIdsExact() throws IOException {
    Path file = folder.resolve("a.npz");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      zip.putNextEntry(new ZipEntry("x.npy"));
      zip.write(bytes(npy("<f4", "False", "(2, 3)"), 0.5f, -1.25f, 2f, 1f, 0.25f, -3f));
      zip.putNextEntry(new ZipEntry("ids.npy"));
      zip.write(bytes(npy("<i8", "False", "(2,)"), 9007199254740993L, 5L));
    }
    Fixtures.assertRows(file, "9007199254740993", "5");
  }

  @Test
  void bytesKeepTheirSign() throws IOException {
    assertThat(Fixtures.read(file("a.u8bin", 1, 2, "\1\377")).getFirst().vector())
        .containsExactly(1, 255);
    assertThat(Fixtures.read(file("a.i8bin", 1, 2, "\1\377")).getFirst().vector())
        .containsExactly(1, -1);
    assertThat(Fixtures.read(file("a.bvecs", 2, "\1\377")).getFirst().vector())
        .containsExactly(1, 255);
    assertThat(Fixtures.read(file("idx", "\0\0\10\2\0\0\0\1\0\0\0\2\1\377")).getFirst().vector())
        .containsExactly(1, 255);
  }

  @Test
  void neighboursAreExact() throws IOException {
    int[][] expected = {{16_777_217, 4}};
    assertThat(NeighborLists.read(file("a.ivecs", 2, 16_777_217, 4))).isDeepEqualTo(expected);
    assertThat(NeighborLists.read(file("a.ibin", 1, 2, 16_777_217, 4, 0.5f, 1f)))
        .isDeepEqualTo(expected);
  }

  @Test
  void refusesDamagedFiles() throws IOException {
    Fixtures.assertRefused(
        file("a.fbin", 2_000_000_000, 3, 1f, 2f, 3f), "promises 2000000000 rows");
    Fixtures.assertRefused(file("a.fvecs", 3, 1f, 2f, 3f, 3, 1f), "row 2: truncated");
    Fixtures.assertRefused(file("a.npy", npy("|O", "False", "(2,)")), "pickled");
    Fixtures.assertRefused(folder.resolve("absent"), "no such file");
  }

  @ParameterizedTest
  @ValueSource(strings = {"snappy", "zstd"})
  void readsParquet(String codec) throws IOException, SQLException {
    Path file = folder.resolve("rows.parquet");
    try (Connection database = DriverManager.getConnection("jdbc:duckdb:");
        Statement sql = database.createStatement()) {
      String type = codec.equals("zstd") ? "double[]" : "float[]";
      sql.execute(
          "copy (select id, legs, v::"
              + type
              + " as v from (values ('ant', 6, [0.5, -1.25, 2]), ('bee', null, [1, 0.25, -3])) t(id, legs, v)) to '"
              + file
              + "' (compression "
              + codec
              + ")");
    }
    Fixtures.assertRows(file, "ant", "bee");
    assertThat(Fixtures.read(file))
        .extracting(VectorRow::metadata)
        .containsExactly(Map.of("legs", 6L), Map.of());
  }

  @Test
  void readsParquetAcrossRowGroupsAndBatches() throws IOException, SQLException {
    Path file = folder.resolve("rows.parquet");
    try (Connection database = DriverManager.getConnection("jdbc:duckdb:");
        Statement sql = database.createStatement()) {
      sql.execute(
          "copy (select 'doc' || i as id, list_transform(range(50), j -> 50 * i + j)::float[] as v"
              + " from range(9000) t(i) order by i) to '"
              + file
              + "' (row_group_size 2048)");
    }
    VectorSet set = VectorFiles.readAll(file, ReadOptions.defaults());
    float[][] expected = new float[9000][50];
    for (int value = 0; value < 9000 * 50; value++) {
      expected[value / 50][value % 50] = value;
    }
    assertThat(Arrays.deepEquals(set.vectors(), expected)).isTrue();
    assertThat(set.id(8999)).isEqualTo("doc8999");
  }
}
