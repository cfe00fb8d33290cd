package io.github.jlann.store.internal.document;

import java.io.IOException;
import java.util.Map;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.standard.StandardAnalyzer;
import org.apache.lucene.analysis.tokenattributes.PositionIncrementAttribute;
import org.apache.lucene.analysis.tokenattributes.TermToBytesRefAttribute;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.util.BytesRef;

/**
 * Turns texts and queries into terms.
 *
 * @param name what a store records, so that it never mixes the terms of two analysers
 */
public record TextAnalyzer(String name, Analyzer analyzer) {
  public static final TextAnalyzer STANDARD = new TextAnalyzer("standard", new StandardAnalyzer());

  /** How often each term occurs in a query. */
  public Map<BytesRef, Integer> termsOf(String words) throws IOException {
    return analyze(words).frequencies();
  }

  /** A term that is too long for Lucene is left out. The standard analyser makes none. */
  AnalyzedText analyze(String text) throws IOException {
    AnalyzedText analyzed = new AnalyzedText();
    try (TokenStream stream = analyzer.tokenStream(Documents.TEXT, text)) {
      TermToBytesRefAttribute term = stream.getAttribute(TermToBytesRefAttribute.class);
      PositionIncrementAttribute step = stream.addAttribute(PositionIncrementAttribute.class);
      stream.reset();
      while (stream.incrementToken()) {
        BytesRef bytes = term.getBytesRef();
        if (bytes.length <= IndexWriter.MAX_TERM_LENGTH) {
          analyzed.add(bytes, step.getPositionIncrement() == 0);
        }
      }
      stream.end();
    }
    return analyzed;
  }
}
