package io.github.jlann.embed;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class FallbackTest {
  /** Run in a JVM of its own. */
  static final class Program {
    private Program() {}

    public static void main(String[] args) {
      float[] x = {3, 4};
      for (int i = 0; i < 3; i++) {
        x = Transform.builder(2, 2).seed(i).build().apply(x);
      }
      System.out.println("length " + Math.round(1000 * Math.hypot(x[0], x[1])));
    }
  }

  @Test
  void worksWithoutTheIncubatorModuleAndSaysOnceHowToGetIt()
      throws IOException, InterruptedException {
    Process java =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                Program.class.getName())
            .redirectErrorStream(true)
            .start();
    String output = new String(java.getInputStream().readAllBytes(), UTF_8);
    assertThat(java.waitFor()).as(output).isZero();
    assertThat(output)
        .contains("length 5000")
        .containsOnlyOnce("--add-modules jdk.incubator.vector");
  }
}
