package io.github.jlann.datasets.internal.table;

import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.github.jlann.datasets.internal.io.Limits;
import io.github.jlann.datasets.internal.io.Messages;
import io.github.jlann.datasets.internal.io.NumberType;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/**
 * Reads the objects in which MongoDB's Extended JSON wraps its own types, such as {@code {"$oid":
 * ...}}.
 */
public final class ExtendedJson {
  private static final Set<String> NUMBERS =
      Set.of("$numberDouble", "$numberInt", "$numberLong", "$numberDecimal");
  private static final Set<String> OTHERS = Set.of("$oid", "$uuid", "$date", "$binary");

  private static final int UUID_SUBTYPE = 4;
  private static final int VECTOR_SUBTYPE = 9;

  // A binary vector starts with one of these types, and a count of unused bits at its end.
  private static final int INT8 = 0x03;
  private static final int FLOAT32 = 0x27;
  private static final int PACKED_BIT = 0x10;
  private static final int HEADER_BYTES = 2;

  private ExtendedJson() {}

  /** Tells whether an object with this first key is a number. */
  public static boolean isNumber(String key) {
    return NUMBERS.contains(key);
  }

  static boolean isWrapper(String key) {
    return key.startsWith("$") && (isNumber(key) || OTHERS.contains(key));
  }

  /** Reads a wrapper from its first key to its end, and returns the cell that it stands for. */
  static Object read(JsonParser json) throws IOException {
    String key = json.currentName();
    Map<String, String> parts = new HashMap<>();
    for (int depth = 1; depth > 0; ) {
      JsonToken token = json.nextToken();
      depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
      if (token.isScalarValue() && parts.size() < 2) {
        parts.put(json.currentName(), json.getText());
      }
    }
    String text = parts.getOrDefault(key, "");
    try {
      return switch (key) {
        case "$numberInt", "$numberLong" -> Long.valueOf(text);
        case "$numberDouble", "$numberDecimal" -> Double.valueOf(text);
        case "$date" -> {
          String date = parts.getOrDefault("$numberLong", text);
          yield Numbers.isInteger(date)
              ? Instant.ofEpochMilli(Long.parseLong(date)).toString()
              : date;
        }
        // Version 1 of the format has the bytes under the key itself, and "$type" beside it.
        case "$binary" ->
            binary(
                parts.getOrDefault("base64", text),
                Integer.parseInt(
                    parts.getOrDefault("subType", parts.getOrDefault("$type", "0")), 16));
        default -> text;
      };
    } catch (IllegalArgumentException e) {
      throw new JsonParseException(json, "not a valid " + key + ": " + Messages.cause(e), e);
    }
  }

  /** Bytes of any other subtype stay base64, which a column of vectors may hold in any file. */
  private static Object binary(String base64, int subtype) {
    if (subtype != VECTOR_SUBTYPE && subtype != UUID_SUBTYPE) {
      return base64;
    }
    byte[] bytes = Base64.getDecoder().decode(base64);
    if (subtype == VECTOR_SUBTYPE) {
      return NumberList.of(vector(bytes));
    }
    return bytes.length == 2 * Long.BYTES ? Table.uuid(bytes) : base64;
  }

  private static double[] vector(byte[] bytes) {
    int type = bytes.length < HEADER_BYTES ? -1 : bytes[0];
    int length = bytes.length - HEADER_BYTES;
    if (type == INT8 && bytes[1] == 0) {
      return NumberType.INT8.decode(bytes, HEADER_BYTES);
    }
    if (type == FLOAT32 && bytes[1] == 0 && length % Float.BYTES == 0) {
      return NumberType.FLOAT32.decode(bytes, HEADER_BYTES);
    }
    if (type != PACKED_BIT || bytes[1] < 0 || bytes[1] >= (length == 0 ? 1 : Byte.SIZE)) {
      throw new IllegalArgumentException("no whole vector of int8, float32 or packed bits");
    }
    if (Byte.SIZE * length > Limits.DIMENSION) {
      throw new IllegalArgumentException(Limits.listTooLong());
    }
    double[] bits = new double[Byte.SIZE * length - bytes[1]];
    Arrays.setAll(bits, i -> bytes[HEADER_BYTES + i / Byte.SIZE] >> (7 - i % Byte.SIZE) & 1);
    return bits;
  }
}
