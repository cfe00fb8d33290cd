package io.github.jlann.opensearch.internal.query;

import io.github.jlann.opensearch.internal.mapper.VectorParser;
import io.github.jlann.query.Accuracy;
import java.io.IOException;
import org.opensearch.core.common.ParsingException;
import org.opensearch.core.xcontent.XContentParser;
import org.opensearch.core.xcontent.XContentParser.Token;
import org.opensearch.index.query.AbstractQueryBuilder;
import org.opensearch.index.query.QueryBuilder;

/**
 * Reads {@code {"FIELD": {"vector": [...], "k": 10, ...}}}, the shape of the k-NN plug-in's query.
 */
public final class JlannQueryParser {
  private static final int LIKELY_DIMENSION = 1024;

  private JlannQueryParser() {}

  public static JlannQueryBuilder parse(XContentParser parser) throws IOException {
    if (parser.nextToken() != Token.FIELD_NAME || parser.nextToken() != Token.START_OBJECT) {
      throw refusal(parser, "needs the form {\"FIELD\": {\"vector\": [...], \"k\": 10}}");
    }
    JlannQueryBuilder query;
    try {
      query = parseParameters(parser, parser.currentName());
    } catch (IllegalArgumentException e) {
      throw refusal(parser, "is invalid: " + e.getMessage());
    }
    if (parser.nextToken() != Token.END_OBJECT) {
      throw refusal(parser, "takes one field, but also has [" + parser.currentName() + "]");
    }
    return query;
  }

  private static JlannQueryBuilder parseParameters(XContentParser parser, String field)
      throws IOException {
    float[] vector = null;
    Integer k = null;
    Accuracy accuracy = Accuracy.DEFAULT;
    QueryBuilder filter = null;
    boolean expandNested = false;
    boolean ignoreUnmapped = false;
    float boost = AbstractQueryBuilder.DEFAULT_BOOST;
    String name = null;
    while (parser.nextToken() == Token.FIELD_NAME) {
      String key = parser.currentName();
      parser.nextToken();
      switch (key) {
        case "vector" -> vector = VectorParser.parse(parser, LIKELY_DIMENSION);
        case "k" -> k = parseK(scalar(parser).text());
        case "accuracy" -> accuracy = parseAccuracy(scalar(parser));
        case "filter" -> filter = AbstractQueryBuilder.parseInnerQueryBuilder(parser);
        case "expand_nested_docs" -> expandNested = parseFlag(parser);
        case "ignore_unmapped" -> ignoreUnmapped = parseFlag(parser);
        case "boost" -> boost = Float.parseFloat(scalar(parser).text());
        case "_name" -> name = scalar(parser).text();
        default -> throw refusal(parser, "does not support [" + key + "]");
      }
    }
    if (vector == null || k == null) {
      throw refusal(parser, "needs [" + (vector == null ? "vector" : "k") + "]");
    }
    return new JlannQueryBuilder(field, vector, k, accuracy, filter, expandNested, ignoreUnmapped)
        .boost(boost)
        .queryName(name);
  }

  private static XContentParser scalar(XContentParser parser) throws IOException {
    if (!parser.currentToken().isValue()) {
      throw refusal(parser, "needs a single value for [" + parser.currentName() + "]");
    }
    return parser;
  }

  private static int parseK(String text) {
    try {
      return Integer.parseInt(text);
    } catch (NumberFormatException ignored) {
      throw JlannQueryBuilder.badK(text);
    }
  }

  private static boolean parseFlag(XContentParser parser) throws IOException {
    if (!parser.isBooleanValue()) {
      throw refusal(parser, "needs true or false for [" + parser.currentName() + "]");
    }
    return parser.booleanValue();
  }

  /** A bare number is a recall. */
  private static Accuracy parseAccuracy(XContentParser parser) throws IOException {
    return parser.currentToken() == Token.VALUE_NUMBER
        ? Accuracy.recall(parser.doubleValue())
        : Accuracy.parse(parser.text());
  }

  private static ParsingException refusal(XContentParser parser, String cause) {
    return new ParsingException(
        parser.getTokenLocation(), "[{}] query {}", JlannQueryBuilder.NAME, cause);
  }
}
