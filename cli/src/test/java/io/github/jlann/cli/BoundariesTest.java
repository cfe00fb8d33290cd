package io.github.jlann.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Which module may use which, and that nothing internal shows in the API. */
class BoundariesTest {
  private static final Path ROOT = Path.of("..");
  private static final Pattern REFERENCE =
      Pattern.compile("io\\.github\\.jlann\\.([a-z0-9]+)(\\.internal)?");
  private static final Pattern IMPORT = Pattern.compile("(?m)^import (?:static )?([\\w.]+);");

  /** A module may use the API of those after its name, and the internals of those with a star. */
  private static final List<String> RULES =
      List.of(
          "embed:",
          "linalg: embed*",
          "index: embed*",
          "query: embed* index*",
          "store: embed* index* query*",
          "datasets:",
          "eval: embed* index* query* store datasets*",
          "cli: embed query store datasets* eval*",
          "connectors/langchain4j: embed query store",
          "connectors/spring-ai: embed query store",
          "connectors/spark: embed query store");

  /** What the lean modules may import besides JLANN and the JDK. */
  private static final Map<String, String> LIBRARIES =
      Map.of(
          "embed",
          "org\\.jspecify",
          "index",
          "org\\.jspecify",
          "query",
          "org\\.jspecify",
          "store",
          "org\\.jspecify|org\\.apache\\.lucene");

  private static List<Path> sources(String module) throws IOException {
    try (Stream<Path> files = Files.walk(ROOT.resolve(module).resolve("src/main/java"))) {
      List<Path> sources = files.filter(file -> file.toString().endsWith(".java")).toList();
      assertThat(sources).isNotEmpty();
      return sources;
    }
  }

  @Test
  void everyModuleHasARule() throws IOException {
    assertThat(
            Pattern.compile("<module>(.*)</module>")
                .matcher(Files.readString(ROOT.resolve("pom.xml")))
                .results()
                .map(module -> module.group(1)))
        .containsExactlyInAnyOrderElementsOf(
            RULES.stream().map(rule -> rule.substring(0, rule.indexOf(':'))).toList());
  }

  @Test
  void dependenciesPointOneWay() throws IOException {
    for (String rule : RULES) {
      String module = rule.substring(0, rule.indexOf(':'));
      String allowed =
          rule.substring(module.length() + 1) + " " + module.replaceAll(".*/|-", "") + "* ";
      for (Path source : sources(module)) {
        REFERENCE
            .matcher(Files.readString(source))
            .results()
            .forEach(
                use ->
                    assertThat(allowed)
                        .as("%s uses %s", source, use.group())
                        .containsPattern(
                            " " + use.group(1) + (use.group(2) == null ? "\\*? " : "\\* ")));
      }
    }
  }

  @Test
  void theCoreStaysLean() throws IOException {
    for (Map.Entry<String, String> module : LIBRARIES.entrySet()) {
      for (Path source : sources(module.getKey())) {
        assertThat(IMPORT.matcher(Files.readString(source)).results().map(name -> name.group(1)))
            .as("%s", source)
            .allMatch(
                name ->
                    name.matches(
                        "(java|jdk|com\\.sun\\.management|io\\.github\\.jlann|"
                            + module.getValue()
                            + ")\\..*"));
      }
    }
  }

  @Test
  void onlyTheCommandPrintsOrExits() throws IOException {
    for (String rule : RULES) {
      for (Path source :
          rule.startsWith("cli:")
              ? List.<Path>of()
              : sources(rule.substring(0, rule.indexOf(':')))) {
        assertThat(Files.readString(source))
            .as("%s", source)
            .doesNotContainPattern("System\\.(out|err|exit)\\b|IO\\.print|printStackTrace\\(\\)");
      }
    }
  }

  @Test
  void theApiMentionsNothingInternal() throws IOException, ClassNotFoundException {
    List<String> signatures = new ArrayList<>();
    for (String module : List.of("embed", "query", "store", "datasets")) {
      for (Path source : sources(module)) {
        if (source.getParent().endsWith(module) && !source.endsWith("package-info.java")) {
          String name = source.getFileName().toString().replace(".java", "");
          addSignatures(
              Class.forName(
                  "io.github.jlann." + module + "." + name, false, getClass().getClassLoader()),
              signatures);
        }
      }
    }
    assertThat(signatures)
        .hasSizeGreaterThan(200)
        .noneMatch(signature -> signature.contains(".internal."));
  }

  private static void addSignatures(Class<?> type, List<String> signatures) {
    if (!isVisible(type.getModifiers())) {
      return;
    }
    signatures.add(
        type.toGenericString()
            + type.getGenericSuperclass()
            + Arrays.toString(type.getGenericInterfaces()));
    Stream.<Executable>concat(
            Arrays.stream(type.getDeclaredMethods()), Arrays.stream(type.getDeclaredConstructors()))
        .filter(member -> isVisible(member.getModifiers()))
        .forEach(member -> signatures.add(member.toGenericString()));
    Arrays.stream(type.getDeclaredFields())
        .filter(field -> isVisible(field.getModifiers()))
        .forEach(field -> signatures.add(field.toGenericString()));
    Arrays.stream(type.getDeclaredClasses()).forEach(nested -> addSignatures(nested, signatures));
  }

  private static boolean isVisible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }
}
