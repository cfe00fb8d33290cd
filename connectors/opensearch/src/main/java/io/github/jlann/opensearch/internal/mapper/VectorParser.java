package io.github.jlann.opensearch.internal.mapper;

import io.github.jlann.store.JlannVectorsFormat;
import java.io.IOException;
import java.util.Arrays;
import org.apache.lucene.util.ArrayUtil;
import org.opensearch.core.xcontent.XContentParser;
import org.opensearch.core.xcontent.XContentParser.Token;

/** Reads a vector of a document or a query. */
public final class VectorParser {
  public static final int MAX_DIMENSION = new JlannVectorsFormat().getMaxDimensions("");

  private VectorParser() {}

  /**
   * Reads the array that starts at the current token. Even a bad value is read to its end, because
   * under {@code index.mapping.ignore_malformed} the rest of the document is still parsed.
   *
   * @param expected the likely dimension
   * @throws IllegalArgumentException unless the value is an array of numbers within the limit
   */
  public static float[] parse(XContentParser parser, int expected) throws IOException {
    if (parser.currentToken() != Token.START_ARRAY) {
      parser.skipChildren();
      throw new IllegalArgumentException("a vector must be an array of numbers");
    }
    float[] vector = new float[expected];
    int size = 0;
    for (; parser.nextToken() != Token.END_ARRAY; size++) {
      if (size == MAX_DIMENSION) {
        throw refusal(parser, "more than " + MAX_DIMENSION + " values");
      }
      vector = ArrayUtil.grow(vector, size + 1);
      vector[size] = parseValue(parser, size);
    }
    return size == vector.length ? vector : Arrays.copyOf(vector, size);
  }

  /** Numbers may be quoted, as everywhere in OpenSearch. */
  private static float parseValue(XContentParser parser, int coordinate) throws IOException {
    Token token = parser.currentToken();
    if (token == Token.VALUE_NUMBER || token == Token.VALUE_STRING) {
      try {
        return parser.floatValue();
      } catch (NumberFormatException ignored) {
        // Refused below, with its position.
      }
    }
    throw refusal(parser, "no number at coordinate " + coordinate);
  }

  private static IllegalArgumentException refusal(XContentParser parser, String fault)
      throws IOException {
    for (Token token = parser.currentToken();
        token != null && token != Token.END_ARRAY;
        token = parser.nextToken()) {
      parser.skipChildren();
    }
    return new IllegalArgumentException("the vector has " + fault);
  }
}
