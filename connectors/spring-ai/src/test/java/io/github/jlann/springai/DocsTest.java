package io.github.jlann.springai;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DocsTest {
  /** The page's class, with a main method that gives it a model. */
  private static final String RUNNABLE_CLASS =
      """
      class Example {
        public static void main(String[] args) {
          run(new io.github.jlann.springai.WordCounts());
        }
      """;

  @Test
  void theExampleRunsAndPrintsWhatThePageSays(@TempDir Path folder)
      throws IOException, InterruptedException {
    String page = Files.readString(Path.of("..", "..", "docs", "spring-ai.md"));
    Files.writeString(
        folder.resolve("Example.java"),
        block(page, "java").replace("class Example {", RUNNABLE_CLASS));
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
