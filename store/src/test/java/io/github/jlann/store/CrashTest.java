package io.github.jlann.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class CrashTest {
  private static final List<String> STEPS = List.of("add", "commit", "merge");
  private static final int[] LONGEST_DELAY_MILLIS = {300, 10, 80};

  @Test
  @Timeout(600)
  void reopensAtTheLastCommitAfterTwentyOneKills(@TempDir Path folder)
      throws IOException, InterruptedException {
    Random random = new Random(1);
    long committed = 0;
    for (int kill = 0; kill < 21; kill++) {
      int step = kill % STEPS.size();
      committed =
          Math.max(
              committed,
              killDuring(
                  STEPS.get(step), random.nextInt(LONGEST_DELAY_MILLIS[step]), folder, committed));
      if (committed > 0) {
        assertThat(VectorStore.check(folder)).isEmpty();
      }
      VectorStore store = VectorStore.builder().open(folder);
      try {
        // The kill may fall between a commit and its announcement.
        assertThat(CrashWriter.generationOf(store)).isBetween(committed, committed + 1);
        committed = CrashWriter.generationOf(store);
        assertThat(Data.contents(store))
            .isEqualTo(committed == 0 ? Map.of() : Data.byId(CrashWriter.generation(committed)));
      } finally {
        store.rollback();
      }
    }
    assertThat(committed).isGreaterThanOrEqualTo(7);
  }

  /** Returns the last generation that the writer announced, or 0. */
  private static long killDuring(String step, int delayMillis, Path folder, long committed)
      throws IOException, InterruptedException {
    Process writer =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                CrashWriter.class.getName(),
                folder.toString(),
                Long.toString(committed + 1000))
            .redirectErrorStream(true)
            .start();
    List<String> lines = new ArrayList<>();
    try (BufferedReader output = writer.inputReader(UTF_8)) {
      while (!lines.contains(step)) {
        String line = output.readLine();
        assertThat(line).as("after %s", lines).isNotNull();
        lines.add(line);
      }
      Thread.sleep(delayMillis);
      // Through the handle, the pipe stays open for what is still in it.
      assertThat(writer.toHandle().destroyForcibly()).isTrue();
      output.lines().forEach(lines::add);
    } finally {
      writer.destroyForcibly().waitFor();
    }
    assertThat(lines).noneMatch(line -> line.contains("Exception"));
    return lines.stream()
        .filter(line -> line.matches("\\d+"))
        .mapToLong(Long::parseLong)
        .max()
        .orElse(0);
  }
}
