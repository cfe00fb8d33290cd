package io.github.jlann.store.internal.text;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Queue;
import org.apache.lucene.analysis.TokenFilter;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.cjk.CJKBigramFilter;
import org.apache.lucene.analysis.standard.StandardTokenizer;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.analysis.tokenattributes.PositionIncrementAttribute;
import org.apache.lucene.analysis.tokenattributes.TypeAttribute;

/**
 * Follows a token with its parts, which get the type {@link #PART}. For {@code billing.computeTax}
 * they are {@code billing}, {@code computeTax}, {@code compute} and {@code Tax}; Lucene's {@code
 * WordDelimiterGraphFilter} would leave out the second. Thai and its neighbours put no spaces
 * between words, so the parts of such a run are its pairs of letters.
 */
final class PartsFilter extends TokenFilter {
  static final String PART = "<JLANN_PART>";

  private static final String WORD = StandardTokenizer.TOKEN_TYPES[StandardTokenizer.ALPHANUM];
  private static final String UNSPACED =
      StandardTokenizer.TOKEN_TYPES[StandardTokenizer.SOUTHEAST_ASIAN];

  private final CharTermAttribute term = addAttribute(CharTermAttribute.class);
  private final TypeAttribute type = addAttribute(TypeAttribute.class);
  private final PositionIncrementAttribute step = addAttribute(PositionIncrementAttribute.class);
  private final Queue<String> parts = new ArrayDeque<>();

  /** Pairs of letters count towards the length of a text, and the parts of a name do not. */
  private boolean partsHavePositions;

  PartsFilter(TokenStream input) {
    super(input);
  }

  @Override
  public boolean incrementToken() throws IOException {
    if (!parts.isEmpty()) {
      clearAttributes();
      term.append(parts.remove());
      type.setType(PART);
      step.setPositionIncrement(partsHavePositions ? 1 : 0);
      return true;
    }
    if (!input.incrementToken()) {
      return false;
    }
    partsHavePositions = type.type().equals(UNSPACED);
    if (partsHavePositions) {
      addPairs();
    } else if (type.type().equals(WORD)) {
      addPieces();
    } else if (type.type().equals(CJKBigramFilter.SINGLE_TYPE)) {
      type.setType(PART); // One character, which comes with the pairs that it is in.
    }
    return true;
  }

  private void addPairs() {
    for (int from = 0; from + 2 <= term.length(); from++) {
      add(from, from + 2);
    }
  }

  /** Adds what stands between punctuation. */
  private void addPieces() {
    int from = 0;
    for (int to = 0; to <= term.length(); to++) {
      if (to == term.length() || separates(to)) {
        add(from, to);
        addHumps(from, to);
        from = to + 1;
      }
    }
  }

  /** The digits of a version or a decimal stay together. */
  private boolean separates(int at) {
    return switch (term.charAt(at)) {
      case '_', ':', '\'' -> true;
      case '.', ',' -> !(Character.isDigit(charAt(at - 1)) && Character.isDigit(charAt(at + 1)));
      default -> false;
    };
  }

  /** Adds the words of a piece in camel case. */
  private void addHumps(int start, int end) {
    int from = start;
    for (int to = start + 1; to < end; to++) {
      if (startsHump(to)) {
        add(from, to);
        from = to;
      }
    }
    if (from > start) {
      add(from, end);
    }
  }

  /** {@code HTTPServer} and {@code utf8Decoder} have two words, but {@code URLs} has one. */
  private boolean startsHump(int at) {
    return Character.isUpperCase(term.charAt(at))
        && (Character.isLowerCase(charAt(at - 1))
            || (Character.isLowerCase(charAt(at + 1)) && Character.isLowerCase(charAt(at + 2))));
  }

  private char charAt(int at) {
    return at >= 0 && at < term.length() ? term.charAt(at) : ' ';
  }

  /** A single letter would match too much. */
  private void add(int from, int to) {
    if (to - from > 1 && to - from < term.length()) {
      parts.add(new String(term.buffer(), from, to - from));
    }
  }

  @Override
  public void reset() throws IOException {
    super.reset();
    parts.clear();
  }
}
