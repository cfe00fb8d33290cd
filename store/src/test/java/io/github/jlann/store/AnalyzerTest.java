package io.github.jlann.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.github.jlann.store.internal.text.Analyzers;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AnalyzerTest {
  private static final float[] VECTOR = {1, 0};

  @TempDir Path folder;

  /** Adds entries whose ids are their texts. */
  private static void add(VectorStore store, String... texts) throws IOException {
    for (String text : texts) {
      store.upsert(Entry.of(text, VECTOR).withText(text));
    }
  }

  private static List<String> found(VectorStore store, String words) throws IOException {
    return store.search(Search.keywords(words, 50)).stream().map(Hit::id).toList();
  }

  @Test
  void aWordIsFoundInEveryFormThatAReaderSees() throws IOException {
    String[][] cases = {
      {"aus Mu\u0308nchen", "München"},
      {"Malmö harbour", "malmo"},
      {"an o\ufb03ce", "office"},
      {"hy\u00adphen\u00adation", "hyphenation"},
      {"left\u200bright", "right"},
      {"O\u2019Connor", "o'connor"},
      {"Ｘ９００１", "x9001"},
      {"the captain\u2019s log", "captain"},
      {"près de l\u2019église", "eglise"},
      {"dall'ufficio", "ufficio"},
      {"java.util.ConcurrentHashMap", "concurrenthashmap"},
      {"parseXMLDocument()", "xml"},
      {"level:severe", "severe"},
      {"__really__ now", "really"},
      {"ACME™ tools", "acme"},
      {"as shown¹", "shown"},
      {"Hauptstraße", "HAUPTSTRASSE"},
      {"ΟΔΟΣ", "οδός"},
      {"зелёный", "зеленый"},
      {"كِتَاب", "كتاب"},
      {"학교에서 공부했다", "학교"},
      {"Kafka는 빠르다", "kafka"},
      {"データベースエンジン", "エンジン"},
      {"ｶﾒﾗ", "カメラ"},
      {"我的猫很好", "猫"},
      {"ฉันชอบกินข้าวผัด", "ข้าวผัด"}
    };
    try (VectorStore store = VectorStore.open(folder)) {
      for (String[] pair : cases) {
        add(store, pair[0]);
      }
      for (String[] pair : cases) {
        assertThat(found(store, pair[1])).as(pair[1]).startsWith(pair[0]);
      }
    }
  }

  @Test
  void aWholeNameRanksAboveItsPartsEvenInALongerText() throws IOException {
    String whole = "the nightly job calls user.loadProfile once for each of the accounts";
    String piece = "see how loadProfile works";
    try (VectorStore store = VectorStore.open(folder)) {
      add(store, "load profile", piece, whole, "version 1.2.3", "steps 1 2 3", "code E 4711");
      assertThat(found(store, "user.loadProfile")).containsExactly(whole, piece, "load profile");
      assertThat(found(store, "loadProfile")).containsExactly(piece, whole, "load profile");
      assertThat(found(store, "1.2.3")).containsExactly("version 1.2.3");
      assertThat(found(store, "E4711")).isEmpty();
    }
  }

  /** Stores hold these terms. If this fails, the analyser needs a new name. */
  @Test
  void theTermsStayAsTheyAre() throws IOException {
    Map<String, Float> terms = new TreeMap<>();
    Analyzers.BUILT_IN
        .matching("jlann-english")
        .termsOf("Zoë's running a.toURLs 東京 ไทย")
        .forEach((term, weight) -> terms.put(term.utf8ToString(), weight));
    assertThat(terms)
        .hasToString(
            "{a.tourl=1.0, a.tourls=1.0, run=1.0, running=1.0, to=0.25, tourl=0.25, tourls=0.25,"
                + " url=0.25, urls=0.25, zoe=1.0, ทย=0.25, ไท=0.25, ไทย=1.0, 京=0.25, 東=0.25,"
                + " 東京=1.0}");
  }

  @Test
  void aStoreKeepsItsLanguageUntilItIsToldAnother() throws IOException {
    try (VectorStore store = VectorStore.builder().language("de").open(folder)) {
      add(store, "alte Häuser", "running water");
    }
    try (VectorStore store = VectorStore.open(folder)) {
      store.indexTexts();
      assertThat(store.info().analyzer()).contains("jlann-german");
      assertThat(found(store, "Haus")).containsExactly("alte Häuser");
    }
    try (VectorStore reader = VectorStore.openReadOnly(folder);
        VectorStore store = VectorStore.builder().language("English").open(folder)) {
      assertThatIllegalStateException()
          .isThrownBy(() -> found(store, "runs"))
          .withMessageContainingAll("jlann-german", "jlann-english");
      store.indexTexts();
      store.commit();
      assertThat(found(reader, "runs")).isEmpty();
      reader.refresh();
      assertThat(found(reader, "runs")).containsExactly("running water");
    }
    try (VectorStore store = VectorStore.builder().language("none").open(folder)) {
      store.indexTexts();
      assertThat(found(store, "runs")).isEmpty();
    }
  }

  @Test
  void everyLanguageThatIsOfferedHasAStemmer() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> VectorStore.builder().language("klingon"))
        .satisfies(
            refusal -> {
              String listed = String.valueOf(refusal.getMessage()).replaceAll(".* are |or ", "");
              assertThat(listed.split(", "))
                  .hasSizeGreaterThan(20)
                  .allSatisfy(
                      language -> {
                        Analyzers analyzers = Analyzers.stemming(language);
                        assertThat(analyzers.matching(analyzers.forNewStore()).termsOf("words"))
                            .isNotEmpty();
                      });
            });
  }
}
