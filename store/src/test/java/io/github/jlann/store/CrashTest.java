package io.github.jlann.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.testing.Sweeps;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Kills a process that writes to a {@link SeedStore}, while this one reads it. {@code
 * -Djlann.crash.kills} and {@code -Djlann.crash.seed} choose another run.
 */
class CrashTest {
  private record Step(String name, int longestDelayMillis) {}

  private static final List<Step> STEPS =
      List.of(
          new Step("add", 600),
          new Step("commit", 60),
          new Step("merge", 1500),
          new Step("restore", 40));

  private final Random random = new Random(Long.getLong("jlann.crash.seed", 1));
  private final AtomicBoolean done = new AtomicBoolean();

  @Test
  @Timeout(3600)
  void aKilledWriterLeavesAWholeCommitAndItsReaderSeesNoOther(@TempDir Path root) throws Exception {
    Path folder = root.resolve("store");
    SeedStore.create(folder);
    int kills = Integer.getInteger("jlann.crash.kills", Sweeps.usualOrLong(4, 200));
    FutureTask<Integer> reading = new FutureTask<>(() -> follow(folder));
    Thread.ofPlatform().start(reading);
    long committed = 0;
    try {
      for (int kill = 0; kill < kills && !reading.isDone(); kill++) {
        List<Long> possible = killDuring(STEPS.get(kill % STEPS.size()), folder, committed);
        assertThat(VectorStore.check(folder)).isEmpty();
        VectorStore store = VectorStore.open(folder);
        try {
          committed = wholeGeneration(store);
          assertThat(committed).isIn(possible);
        } finally {
          store.rollback();
        }
      }
    } finally {
      done.set(true);
    }
    assertThat(reading.get()).isGreaterThan(kills);
    assertThat(committed).isGreaterThanOrEqualTo(kills / STEPS.size());
  }

  /** Returns how often it has refreshed. */
  private int follow(Path folder) throws IOException, InterruptedException {
    int refreshes = 0;
    try (VectorStore reader = VectorStore.openReadOnly(folder)) {
      for (; !done.get(); refreshes++) {
        reader.refresh();
        wholeGeneration(reader);
        Thread.sleep(50);
      }
    }
    return refreshes;
  }

  private static long wholeGeneration(VectorStore store) throws IOException {
    long number = CrashWriter.generationOf(store);
    Map<String, Entry> written = new HashMap<>();
    store.forEach(Filter.exists("generation"), entry -> written.put(entry.id(), entry));
    assertThat(written).isEqualTo(Data.byId(CrashWriter.generation(number)));
    assertThat(store.size()).isEqualTo(SeedStore.ENTRIES.size() + written.size());
    Entry kept = SeedStore.ENTRIES.get((int) number);
    assertThat(store.get(kept.id())).contains(kept);
    assertThat(store.search(kept.vector(), 10)).extracting(Hit::id).contains(kept.id());
    return number;
  }

  /** Returns the generations that the store may now be at. */
  private List<Long> killDuring(Step step, Path folder, long committed)
      throws IOException, InterruptedException {
    Process writer = CrashWriter.process(folder, step.name()).start();
    List<String> lines = new ArrayList<>();
    try (BufferedReader output = writer.inputReader(UTF_8)) {
      while (!lines.contains(step.name())) {
        String line = output.readLine();
        assertThat(line).as("after %s", lines).isNotNull();
        lines.add(line);
      }
      Thread.sleep(random.nextInt(step.longestDelayMillis()));
      // Through the handle, the pipe stays open for what is still in it.
      assertThat(writer.toHandle().destroyForcibly()).isTrue();
      output.lines().forEach(lines::add);
    } finally {
      writer.destroyForcibly().waitFor();
    }
    assertThat(lines).noneMatch(line -> line.contains("Exception"));
    // The kill may fall between a commit and its announcement.
    return List.of(last("at ", lines, committed), last("next ", lines, committed));
  }

  private static long last(String prefix, List<String> lines, long otherwise) {
    return lines.reversed().stream()
        .filter(line -> line.startsWith(prefix))
        .map(line -> Long.parseLong(line.substring(prefix.length())))
        .findFirst()
        .orElse(otherwise);
  }
}
