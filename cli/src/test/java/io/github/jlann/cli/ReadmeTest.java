package io.github.jlann.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReadmeTest {
  @Test
  void theJavaExampleCompilesAndPrintsWhatItSays(@TempDir Path folder)
      throws IOException, InterruptedException {
    Matcher block =
        Pattern.compile("```java\\R(.*?// prints ([^\\r\\n]*).*?)```", Pattern.DOTALL)
            .matcher(Files.readString(Path.of("..", "README.md")));
    assertThat(block.find()).isTrue();
    Path source =
        Files.writeString(
            folder.resolve("Example.java"),
            "import io.github.jlann.query.*;\nvoid main() {\n" + block.group(1) + "}\n");
    Process java =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--add-modules=jdk.incubator.vector",
                "-cp",
                System.getProperty("java.class.path"),
                source.toString())
            .redirectErrorStream(true)
            .start();
    String output = new String(java.getInputStream().readAllBytes(), UTF_8);
    assertThat(java.waitFor()).as(output).isZero();
    assertThat(output.lines()).contains(block.group(2));
  }
}
