package io.github.jlann.store.internal.text;

import java.util.HashMap;
import java.util.Map;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.tokenattributes.BytesTermAttribute;
import org.apache.lucene.analysis.tokenattributes.PositionIncrementAttribute;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.FieldType;
import org.apache.lucene.index.IndexOptions;
import org.apache.lucene.store.ByteArrayDataInput;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.BytesRefBuilder;
import org.apache.lucene.util.SmallFloat;
import org.jspecify.annotations.Nullable;

/**
 * The field of a text, as the tokens that an analyser has made of it. They are made beforehand,
 * because an analyser that failed inside Lucene's writer would leave a change half applied.
 */
public final class AnalyzedText extends Field {
  public static final String FIELD = "text";

  /** BM25 needs frequencies and lengths, but no positions. */
  private static final FieldType TYPE = new FieldType();

  static {
    TYPE.setIndexOptions(IndexOptions.DOCS_AND_FREQS);
    TYPE.freeze();
  }

  /** For each token two bytes, with twice its length plus one if it overlaps, and then its term. */
  private final BytesRefBuilder recorded = new BytesRefBuilder();

  private int tokens;
  private int overlapping;

  AnalyzedText() {
    super(FIELD, TYPE);
  }

  /** {@code overlaps} is true for a synonym, which does not add to the text's length. */
  void add(BytesRef term, boolean overlaps) {
    int flag = overlaps && tokens > 0 ? 1 : 0; // Lucene refuses a first token that overlaps.
    int header = term.length << 1 | flag;
    assert header >>> Short.SIZE == 0 : "Lucene's terms are shorter";
    recorded.append((byte) header);
    recorded.append((byte) (header >>> Byte.SIZE));
    recorded.append(term);
    tokens++;
    overlapping += flag;
  }

  public int tokens() {
    return tokens;
  }

  /** The size of the terms. */
  public int bytes() {
    return recorded.length();
  }

  /** The text's length, as Lucene stores it for BM25. */
  public byte norm() {
    return SmallFloat.intToByte4(tokens - overlapping);
  }

  /** How often each term occurs. */
  public Map<BytesRef, Integer> frequencies() {
    Map<BytesRef, Integer> counts = new HashMap<>();
    for (ByteArrayDataInput in = input(); !in.eof(); ) {
      BytesRef term = new BytesRef(recorded.bytes());
      read(in, term);
      counts.merge(term, 1, Integer::sum);
    }
    return counts;
  }

  private ByteArrayDataInput input() {
    return new ByteArrayDataInput(recorded.bytes(), 0, recorded.length());
  }

  /** Moves a term on to the next token, and returns whether that overlaps the last. */
  private static boolean read(ByteArrayDataInput in, BytesRef term) {
    int header = Short.toUnsignedInt(in.readShort());
    term.offset = in.getPosition();
    term.length = header >>> 1;
    in.skipBytes(term.length);
    return (header & 1) != 0;
  }

  @Override
  public TokenStream tokenStream(Analyzer unused, @Nullable TokenStream reuse) {
    Replay replay = reuse instanceof Replay earlier ? earlier : new Replay();
    replay.in = input();
    replay.current.bytes = recorded.bytes();
    return replay;
  }

  private static final class Replay extends TokenStream {
    private final BytesTermAttribute term = addAttribute(BytesTermAttribute.class);
    private final PositionIncrementAttribute step = addAttribute(PositionIncrementAttribute.class);
    private final BytesRef current = new BytesRef();
    private ByteArrayDataInput in = new ByteArrayDataInput();

    @Override
    public boolean incrementToken() {
      if (in.eof()) {
        return false;
      }
      clearAttributes();
      step.setPositionIncrement(read(in, current) ? 0 : 1);
      term.setBytesRef(current);
      return true;
    }
  }
}
