package io.github.jlann.datasets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class VectorWriterTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"fvecs", "fbin", "npy", "csv", "jsonl"})
  void writesWhatIsReadBackOrSaysWhatItDrops(String extension) throws IOException {
    Path file = folder.resolve("out." + extension);
    float[] vector = {7.038531e-26f, Float.MAX_VALUE, -0.1f};
    Map<String, Object> metadata = Map.of("id", "@a,\"b\"\nc", "n", 3L, "p", 0.5, "ok", true);
    List<String> notes = new ArrayList<>();
    try (VectorWriter writer = VectorFiles.create(file, notes::add)) {
      writer.write(VectorRow.of("=1+1", vector, metadata));
      writer.commit();
    }
    VectorRow row = Fixtures.read(file).getFirst();
    boolean keeps = extension.equals("csv") || extension.equals("jsonl");
    assertThat(row.vector()).containsExactly(vector);
    assertThat(row.id()).isEqualTo(keeps ? "=1+1" : null);
    assertThat(row.metadata()).isEqualTo(keeps ? metadata : Map.of());
    assertThat(notes).hasSize(keeps ? 0 : 2);
    if (extension.equals("csv")) {
      assertThat(file).content().contains("\n'=1+1,", "'@a");
    }
  }

  @Test
  void refusesWhatCouldNotBeReadBack() {
    VectorRow longText = VectorRow.of("a", new float[2], Map.of("text", "x".repeat(1 << 22)));
    assertRefused("out.csv", VectorRow.of("a", new float[1 << 16], Map.of()), "65536 columns");
    assertRefused("out.csv", longText, "4194304 characters");
    assertRefused("out.jsonl", longText, "4194304 characters");
    assertThat(folder).isEmptyDirectory();
  }

  @ParameterizedTest
  @ValueSource(strings = {"csv", "jsonl"})
  void readsBackRowsJustWithinTheLimits(String extension) throws IOException {
    Map<String, Object> metadata = Map.of("text", "\u00e9".repeat((1 << 22) - 100));
    Path file = write("long." + extension, VectorRow.of("a", Fixtures.ROWS[0], metadata));
    assertThat(Fixtures.read(file).getFirst().metadata()).isEqualTo(metadata);
    file = write("wide." + extension, VectorRow.of(null, new float[1 << 16], Map.of()));
    assertThat(Fixtures.read(file).getFirst().vector()).hasSize(1 << 16);
  }

  private void assertRefused(String name, VectorRow row, String limit) {
    assertThatThrownBy(() -> write(name, row))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(name, "row 1", limit);
  }

  private Path write(String name, VectorRow row) throws IOException {
    Path file = folder.resolve(name);
    try (VectorWriter writer = VectorFiles.create(file, note -> {})) {
      writer.write(row);
      writer.commit();
    }
    return file;
  }

  @Test
  void closingWithoutCommitChangesNothing() throws IOException {
    Path file = Files.writeString(folder.resolve("out.npy"), "old");
    try (VectorWriter writer = VectorFiles.create(file, note -> {})) {
      writer.write(VectorRow.of(null, new float[100_000], Map.of()));
    }
    assertThat(file).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly("out.npy");
  }
}
