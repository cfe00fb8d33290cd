package io.github.jlann.store.internal.text;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.tokenattributes.PositionIncrementAttribute;
import org.apache.lucene.analysis.tokenattributes.TermToBytesRefAttribute;
import org.apache.lucene.analysis.tokenattributes.TypeAttribute;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.util.BytesRef;

/**
 * Turns texts and queries into terms.
 *
 * @param name what a store records, so that it never mixes the terms of two analysers
 */
public record TextAnalyzer(String name, Analyzer analyzer) {
  /** The parts of a name count this little in a query, so that the whole name ranks first. */
  private static final float PART_WEIGHT = 0.25f;

  @FunctionalInterface
  private interface TokenSink {
    void accept(BytesRef term, boolean overlaps, String type);
  }

  /** The weight of each term of a query. A word counts as often as it occurs. */
  public Map<BytesRef, Float> termsOf(String words) throws IOException {
    Map<BytesRef, Float> weights = new HashMap<>();
    forEachToken(
        words,
        (term, overlaps, type) ->
            weights.merge(
                BytesRef.deepCopyOf(term),
                type.equals(PartsFilter.PART) ? PART_WEIGHT : 1,
                Float::sum));
    return weights;
  }

  public AnalyzedText analyze(String text) throws IOException {
    AnalyzedText analyzed = new AnalyzedText();
    forEachToken(text, (term, overlaps, type) -> analyzed.add(term, overlaps));
    return analyzed;
  }

  /** A term that is too long for Lucene is left out. The built-in analysers make none. */
  private void forEachToken(String text, TokenSink sink) throws IOException {
    try (TokenStream stream = analyzer.tokenStream(AnalyzedText.FIELD, text)) {
      TermToBytesRefAttribute term = stream.getAttribute(TermToBytesRefAttribute.class);
      PositionIncrementAttribute step = stream.addAttribute(PositionIncrementAttribute.class);
      TypeAttribute type = stream.addAttribute(TypeAttribute.class);
      stream.reset();
      while (stream.incrementToken()) {
        BytesRef bytes = term.getBytesRef();
        if (bytes.length <= IndexWriter.MAX_TERM_LENGTH) {
          sink.accept(bytes, step.getPositionIncrement() == 0, type.type());
        }
      }
      stream.end();
    }
  }
}
