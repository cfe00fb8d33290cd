package io.github.jlann.store.internal.document;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.standard.StandardAnalyzer;
import org.apache.lucene.analysis.tokenattributes.BytesTermAttribute;
import org.apache.lucene.analysis.tokenattributes.PositionIncrementAttribute;
import org.apache.lucene.analysis.tokenattributes.TermToBytesRefAttribute;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.FieldType;
import org.apache.lucene.index.IndexOptions;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.store.ByteArrayDataInput;
import org.apache.lucene.store.ByteBuffersDataOutput;
import org.apache.lucene.util.BytesRef;

/**
 * Turns texts and queries into terms.
 *
 * @param name what a store records, so that it never mixes the terms of two analysers
 */
public record TextAnalyzer(String name, Analyzer analyzer) {
  public static final TextAnalyzer STANDARD = new TextAnalyzer("standard", new StandardAnalyzer());

  /** BM25 needs frequencies and lengths, but no positions. */
  private static final FieldType TYPE = new FieldType();

  static {
    TYPE.setIndexOptions(IndexOptions.DOCS_AND_FREQS);
    TYPE.freeze();
  }

  @FunctionalInterface
  private interface TokenSink {
    /** {@code overlaps} is true for a synonym, which does not add to the text's length. */
    void accept(BytesRef term, boolean overlaps) throws IOException;
  }

  /**
   * The field of a text. It is analysed here, because an analyser that failed inside Lucene's
   * writer would leave a change half applied.
   */
  IndexableField fieldOf(String text) throws IOException {
    ByteBuffersDataOutput tokens = new ByteBuffersDataOutput(text.length() + 1L);
    analyze(
        text,
        (term, overlaps) -> {
          tokens.writeVInt(term.length << 1 | (overlaps && tokens.size() > 0 ? 1 : 0));
          tokens.writeBytes(term.bytes, term.offset, term.length);
        });
    return new Field(Documents.TEXT, new Replay(tokens.toArrayCopy()), TYPE);
  }

  /** How often each term occurs in a query. */
  public Map<BytesRef, Integer> termsOf(String words) throws IOException {
    Map<BytesRef, Integer> counts = new HashMap<>();
    analyze(words, (term, unused) -> counts.merge(BytesRef.deepCopyOf(term), 1, Integer::sum));
    return counts;
  }

  /** A term that is too long for Lucene is left out. The standard analyser makes none. */
  private void analyze(String text, TokenSink sink) throws IOException {
    try (TokenStream stream = analyzer.tokenStream(Documents.TEXT, text)) {
      TermToBytesRefAttribute term = stream.getAttribute(TermToBytesRefAttribute.class);
      PositionIncrementAttribute step = stream.addAttribute(PositionIncrementAttribute.class);
      stream.reset();
      while (stream.incrementToken()) {
        BytesRef bytes = term.getBytesRef();
        if (bytes.length <= IndexWriter.MAX_TERM_LENGTH) {
          sink.accept(bytes, step.getPositionIncrement() == 0);
        }
      }
      stream.end();
    }
  }

  /** The tokens that {@link #fieldOf} has recorded. */
  private static final class Replay extends TokenStream {
    private final BytesTermAttribute term = addAttribute(BytesTermAttribute.class);
    private final PositionIncrementAttribute step = addAttribute(PositionIncrementAttribute.class);
    private final ByteArrayDataInput in;
    private final BytesRef current;

    Replay(byte[] tokens) {
      in = new ByteArrayDataInput(tokens);
      current = new BytesRef(tokens);
    }

    @Override
    public void reset() {
      in.rewind();
    }

    @Override
    public boolean incrementToken() {
      if (in.eof()) {
        return false;
      }
      clearAttributes();
      int header = in.readVInt();
      current.offset = in.getPosition();
      current.length = header >>> 1;
      in.skipBytes(current.length);
      term.setBytesRef(current);
      step.setPositionIncrement(1 - (header & 1));
      return true;
    }
  }
}
