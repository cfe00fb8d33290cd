package io.github.jlann.store.internal.text;

import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Locale;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.Tokenizer;
import org.apache.lucene.analysis.ar.ArabicNormalizationFilter;
import org.apache.lucene.analysis.cjk.CJKBigramFilter;
import org.apache.lucene.analysis.core.DecimalDigitFilter;
import org.apache.lucene.analysis.el.GreekLowerCaseFilter;
import org.apache.lucene.analysis.en.EnglishPossessiveFilter;
import org.apache.lucene.analysis.fr.FrenchAnalyzer;
import org.apache.lucene.analysis.miscellaneous.ASCIIFoldingFilter;
import org.apache.lucene.analysis.miscellaneous.KeywordRepeatFilter;
import org.apache.lucene.analysis.miscellaneous.RemoveDuplicatesTokenFilter;
import org.apache.lucene.analysis.snowball.SnowballFilter;
import org.apache.lucene.analysis.standard.StandardTokenizer;
import org.apache.lucene.analysis.util.ElisionFilter;
import org.jspecify.annotations.Nullable;

/**
 * Finds a word in the forms that a reader would take for it, in any language. Stores on disk hold
 * its terms, so any change to them needs a new name in {@link Analyzers}.
 */
final class DefaultAnalyzer extends Analyzer {
  private static final int PAIRED_SCRIPTS =
      CJKBigramFilter.HAN
          | CJKBigramFilter.HIRAGANA
          | CJKBigramFilter.KATAKANA
          | CJKBigramFilter.HANGUL;

  private final @Nullable String language;

  /** {@code language} is that of a Snowball stemmer in lower case, or null for none. */
  DefaultAnalyzer(@Nullable String language) {
    this.language = language;
  }

  @Override
  protected Reader initReader(String field, Reader reader) {
    StringWriter text = new StringWriter();
    try {
      reader.transferTo(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new StringReader(PlainForms.of(text.toString()));
  }

  @Override
  protected TokenStreamComponents createComponents(String field) {
    Tokenizer words = new StandardTokenizer();
    TokenStream terms = new CJKBigramFilter(words, PAIRED_SCRIPTS, true);
    terms = new EnglishPossessiveFilter(terms);
    terms = new ElisionFilter(terms, FrenchAnalyzer.DEFAULT_ARTICLES);
    terms = new PartsFilter(terms);
    terms = new GreekLowerCaseFilter(terms); // It lowers every script, and drops Greek accents.
    terms = new DecimalDigitFilter(terms);
    if (language != null) {
      // A stemmer needs the accents. The word itself is kept too, so that it is found without them.
      String stemmer = language.substring(0, 1).toUpperCase(Locale.ROOT) + language.substring(1);
      terms = new SnowballFilter(new KeywordRepeatFilter(terms), stemmer);
    }
    terms = new ASCIIFoldingFilter(new ArabicNormalizationFilter(terms));
    return new TokenStreamComponents(
        words, language == null ? terms : new RemoveDuplicatesTokenFilter(terms));
  }
}
