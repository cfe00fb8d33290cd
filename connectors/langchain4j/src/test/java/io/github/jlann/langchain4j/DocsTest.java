package io.github.jlann.langchain4j;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DocsTest {
  private static final Path DOCS = Path.of("..", "..", "docs");

  @ParameterizedTest
  @ValueSource(strings = {"langchain4j.md", "hybrid-search.md"})
  void theExampleRunsAndPrintsWhatThePageSays(String name, @TempDir Path folder)
      throws IOException, InterruptedException {
    String page = Files.readString(DOCS.resolve(name));
    Files.createDirectory(folder.resolve("docs"));
    try (Stream<Path> notes = Files.walk(DOCS.resolve("notes"))) {
      for (Path note : notes.toList()) {
        Files.copy(note, folder.resolve("docs").resolve(DOCS.relativize(note)));
      }
    }
    Files.writeString(folder.resolve("Example.java"), block(page, "java"));
    Path out = folder.resolve("out");
    Path err = folder.resolve("err");
    ProcessBuilder java =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "--source=21",
            "--add-modules=jdk.incubator.vector",
            "--enable-native-access=ALL-UNNAMED",
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-Djava.io.tmpdir=" + folder,
            "Example.java");
    java.environment().put("CLASSPATH", System.getProperty("java.class.path"));
    java.directory(folder.toFile()).redirectOutput(out.toFile()).redirectError(err.toFile());
    assertThat(java.start().waitFor()).as(Files.readString(err)).isZero();
    assertThat(Files.readAllLines(out)).isEqualTo(block(page, "text").lines().toList());
  }

  private static String block(String page, String language) {
    return page.split("```" + language + "\\R", 2)[1].split("```", 2)[0];
  }
}
