package io.github.jlann.store.internal.text;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.lucene.analysis.standard.StandardAnalyzer;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the analyser for a store, by the name that the store has recorded. That is empty in a
 * store of release 1.0.0, whose texts are not indexed.
 *
 * @param stated what the caller has asked for; null to take the store's own, if that is built in
 */
public record Analyzers(@Nullable TextAnalyzer stated) {
  public static final Analyzers BUILT_IN = new Analyzers(null);

  /** The name of the {@link DefaultAnalyzer}. With a stemmer, a hyphen and its language follow. */
  public static final String DEFAULT = "jlann";

  /** The default of release 1.1.0. */
  private static final String STANDARD = "standard";

  private static final List<String> LANGUAGES =
      List.of(
          ("arabic armenian basque catalan danish dutch english estonian finnish french german"
                  + " greek hindi hungarian indonesian irish italian lithuanian nepali norwegian"
                  + " portuguese romanian russian serbian spanish swedish tamil turkish yiddish")
              .split(" "));

  /** An analyser keeps buffers for each thread, so all stores share one of each kind. */
  private static final Map<String, TextAnalyzer> SHARED = new ConcurrentHashMap<>();

  /** The default analyser with the stemmer of a language, given by its name or its code. */
  public static Analyzers stemming(String language) {
    String name = language.toLowerCase(Locale.ROOT);
    if (name.equals("none")) {
      return new Analyzers(builtIn(DEFAULT));
    }
    if (!LANGUAGES.contains(name)) {
      name = Locale.of(name).getDisplayLanguage(Locale.ENGLISH).toLowerCase(Locale.ROOT);
    }
    if (!LANGUAGES.contains(name)) {
      throw new IllegalArgumentException(
          "there is no stemmer for '"
              + language
              + "'; the languages are "
              + String.join(", ", LANGUAGES)
              + ", or none");
    }
    return new Analyzers(builtIn(DEFAULT + "-" + name));
  }

  private static @Nullable TextAnalyzer builtIn(String name) {
    return SHARED.computeIfAbsent(name, Analyzers::create);
  }

  private static @Nullable TextAnalyzer create(String name) {
    if (name.equals(STANDARD)) {
      return new TextAnalyzer(name, new StandardAnalyzer());
    }
    String language = name.substring(name.indexOf('-') + 1);
    if (name.equals(DEFAULT + "-" + language) && LANGUAGES.contains(language)) {
      return new TextAnalyzer(name, new DefaultAnalyzer(language));
    }
    return name.equals(DEFAULT) ? new TextAnalyzer(name, new DefaultAnalyzer(null)) : null;
  }

  /** The name that a new store records. */
  public String forNewStore() {
    return stated == null ? DEFAULT : stated.name();
  }

  /** The name that a store records once its texts are up to date. It keeps its language. */
  public String forUpgradeOf(String recorded) {
    boolean isCurrent = !recorded.equals(STANDARD) && builtIn(recorded) != null;
    return stated == null && isCurrent ? recorded : forNewStore();
  }

  /** The analyser that has indexed every text of a store. With any other, some would be missed. */
  public TextAnalyzer matching(String recorded) {
    if (recorded.isEmpty()) {
      throw new IllegalStateException(
          "the store is from release 1.0.0, and its texts are not indexed for keywords;"
              + " call VectorStore.indexTexts or run 'jlann upgrade', once");
    }
    TextAnalyzer chosen = stated == null ? builtIn(recorded) : stated;
    if (chosen == null || !chosen.name().equals(recorded)) {
      throw new IllegalStateException(
          "the store's texts are indexed with the analyser '"
              + recorded
              + "', but it was opened with '"
              + forNewStore()
              + "'; open it with its own, or call VectorStore.indexTexts to change it");
    }
    return chosen;
  }
}
