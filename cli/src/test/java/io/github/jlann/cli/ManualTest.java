package io.github.jlann.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assumptions.assumeThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Keeps the manual's examples, commands and links true. */
class ManualTest {
  private static final Path ROOT = Path.of("..");
  private static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin", "java").toString();
  private static final Pattern PROGRAM = Pattern.compile("(?s)```java\\R(import .*?)```");
  private static final Pattern PYTHON = Pattern.compile("(?s)```python\\R(.*?)```");
  private static final Pattern PROMISE = Pattern.compile("(?://|#) prints (.*)");
  private static final Pattern COMMAND =
      Pattern.compile("(?m)^ *(?:\\./)?jlann ((?:\"[^\"]*\"|[^#>|\\r\\n])*)");
  private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|(\\S+)");
  private static final Pattern LINK = Pattern.compile("]\\((?!http)([^)#]*)(?:#([^)]*))?\\)");

  static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(ROOT.resolve("docs"))) {
      return Stream.concat(
              Stream.of(ROOT.resolve("README.md")),
              docs.filter(file -> file.toString().endsWith(".md")))
          .toList();
    }
  }

  /** The connectors run their own pages. */
  @ParameterizedTest
  @ValueSource(strings = {"README.md", "docs/store.md", "docs/whole-sets.md"})
  void programsPrintWhatTheySay(String page, @TempDir Path folder)
      throws IOException, InterruptedException {
    List<String> programs =
        PROGRAM
            .matcher(Files.readString(ROOT.resolve(page)))
            .results()
            .map(block -> block.group(1))
            .toList();
    assertThat(programs).isNotEmpty();
    for (String program : programs) {
      Process java =
          new ProcessBuilder(
                  JAVA,
                  "--source=21",
                  "--add-modules=jdk.incubator.vector",
                  "-XX:TieredStopAtLevel=1",
                  "-Djava.io.tmpdir=" + folder,
                  "-cp",
                  System.getProperty("java.class.path"),
                  Files.writeString(folder.resolve("Example.java"), program).toString())
              .redirectErrorStream(true)
              .start();
      String output = new String(java.getInputStream().readAllBytes(), UTF_8);
      assertThat(java.waitFor()).as(output).isZero();
      assertThat(output.lines()).containsSubsequence(promises(program));
    }
  }

  /** The example waits for each answer before it asks again, so it hangs unless lines stream. */
  @Test
  @DisabledOnOs(OS.WINDOWS)
  void pythonHoldsADialogue(@TempDir Path folder) throws IOException, InterruptedException {
    assumeThat(System.getenv("PATH").split(":"))
        .anyMatch(place -> Files.isExecutable(Path.of(place, "python3")));
    Path books =
        Files.writeString(
            folder.resolve("books.csv"), "id,x0,x1,year\nemma,1,0,1815\ndune,0,1,1965\n");
    Run.ok("build", books, folder.resolve("my-index"));
    Path launcher =
        Files.writeString(
            folder.resolve("jlann"),
            "#!/bin/sh\nexec \"$JAVA\" -XX:TieredStopAtLevel=1 "
                + Main.class.getName()
                + " \"$@\"\n");
    assertThat(launcher.toFile().setExecutable(true)).isTrue();
    String program =
        PYTHON
            .matcher(Files.readString(ROOT.resolve("docs/command.md")))
            .results()
            .findFirst()
            .orElseThrow()
            .group(1);
    Path output = folder.resolve("output");
    ProcessBuilder builder =
        new ProcessBuilder("python3", "-c", program)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile());
    builder.environment().put("JAVA", JAVA);
    builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
    Process python = builder.start();
    try {
      assertThat(python.waitFor(5, TimeUnit.MINUTES)).isTrue();
    } finally {
      python.destroy();
    }
    assertThat(python.exitValue()).as(Files.readString(output)).isZero();
    assertThat(Files.readAllLines(output)).containsSubsequence(promises(program));
  }

  private static List<String> promises(String program) {
    return PROMISE.matcher(program).results().map(line -> line.group(1)).toList();
  }

  @ParameterizedTest
  @MethodSource("pages")
  void commandsParseAndLinksLead(Path page) throws IOException {
    String text = Files.readString(page);
    parseCommands(text);
    for (MatchResult link : LINK.matcher(text).results().toList()) {
      Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
      assertThat(target).exists();
      if (link.group(2) != null) {
        assertThat(
                Files.readAllLines(target).stream()
                    .filter(line -> line.startsWith("#"))
                    .map(ManualTest::anchor))
            .as(link.group())
            .contains(link.group(2));
      }
    }
  }

  private static String anchor(String heading) {
    return heading.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").strip().replace(' ', '-');
  }

  @Test
  void everyCommandHasAnExampleInItsHelp() {
    for (String name : Main.commandLine().getSubcommands().keySet()) {
      String help = Run.of(name, "--help").out();
      assertThat(help).contains("Example");
      assertThat(parseCommands(help.substring(help.indexOf("Example"))))
          .isNotEmpty()
          .containsOnly(name);
    }
  }

  private static List<String> parseCommands(String text) {
    return COMMAND
        .matcher(text.replaceAll("\\\\\\R", " "))
        .results()
        .map(
            line ->
                WORD.matcher(line.group(1))
                    .results()
                    .map(word -> Objects.requireNonNullElse(word.group(1), word.group()))
                    .toArray(String[]::new))
        .map(words -> Main.commandLine().parseArgs(words).subcommand().commandSpec().name())
        .toList();
  }
}
