package io.github.jlann.store.internal.document;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.lucene.document.BinaryPoint;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.StringField;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.BytesRefBuilder;
import org.apache.lucene.util.NumericUtils;
import org.jspecify.annotations.Nullable;

/**
 * How metadata is indexed for filters.
 *
 * <pre>
 * keys    a term for each key
 * b:KEY   the term true or false
 * s:KEY   a string as a term; if longer, its first 1,024 bytes and its SHA-256
 *         a date or time as its ISO 8601 text
 * n:KEY   a number as a 12-byte point: the nearest double, then a long's rounding error
 * </pre>
 *
 * Each element of a list is indexed as if it were the key's value, so a condition on these fields
 * matches if any element does. An empty list, like a NaN, has only its term in {@code keys}.
 */
public final class MetadataFields {
  public static final String KEYS = "keys";

  /** Strings compare exactly with a bound of up to this many bytes. */
  public static final int MAX_PREFIX = 1024;

  private MetadataFields() {}

  public static void index(String key, Object value, List<IndexableField> document) {
    document.add(new StringField(KEYS, key, Field.Store.NO));
    for (Object element : elementsOf(value)) {
      indexElement(key, element, document);
    }
  }

  /** What comparisons test: the elements of a list, or else the value itself. */
  public static List<?> elementsOf(Object value) {
    return value instanceof List<?> list ? list : List.of(value);
  }

  /**
   * The elements of a value, each under a name that equal ones share. The names sort by kind, and
   * then by value. A NaN is left out, since it equals nothing.
   */
  public static Map<BytesRef, Object> distinctElementsOf(@Nullable Object value) {
    Map<BytesRef, Object> named = new LinkedHashMap<>();
    for (Object element : value == null ? List.of() : elementsOf(value)) {
      if (!(element instanceof Number number && Double.isNaN(number.doubleValue()))) {
        BytesRefBuilder name = new BytesRefBuilder();
        name.copyChars(fieldOf("", element));
        name.append(bytesOf(element));
        named.putIfAbsent(name.get(), element);
      }
    }
    return named;
  }

  private static void indexElement(String key, Object value, List<IndexableField> document) {
    if (!(value instanceof Number number)) {
      document.add(new StringField(fieldOf(key, value), termOf(value), Field.Store.NO));
    } else if (!Double.isNaN(number.doubleValue())) {
      document.add(new BinaryPoint(fieldOf(key, value), pointOf(number, 0)));
    }
  }

  public static String fieldOf(String key, Object value) {
    return value instanceof Number
        ? "n:" + key
        : value instanceof Boolean ? "b:" + key : stringsOf(key);
  }

  /** The field of a key's strings, dates and times. */
  public static String stringsOf(String key) {
    return "s:" + key;
  }

  /** The key whose values a field holds, if it is such a field. */
  public static Optional<String> keyOf(String field) {
    return field.indexOf(':') == 1 ? Optional.of(field.substring(2)) : Optional.empty();
  }

  /** Whether a field holds points, not terms. */
  public static boolean isNumeric(String field) {
    return field.startsWith("n:");
  }

  /** The point of a number, or the term of any other value. */
  public static BytesRef bytesOf(Object value) {
    return value instanceof Number number ? new BytesRef(pointOf(number, 0)) : termOf(value);
  }

  private static BytesRef termOf(Object value) {
    BytesRef whole = new BytesRef(value.toString());
    if (whole.length <= MAX_PREFIX) {
      return whole;
    }
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      digest.update(whole.bytes, 0, whole.length);
      return new BytesRef(
          ByteBuffer.allocate(MAX_PREFIX + digest.getDigestLength())
              .put(whole.bytes, 0, MAX_PREFIX)
              .put(digest.digest())
              .array());
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every JDK has SHA-256", e);
    }
  }

  /**
   * Bytes that order all longs and doubles exactly. A float counts as the decimal that it prints
   * as, so that 1.1f equals 1.1.
   *
   * @param nudge -1 or 1 for the point just below or above
   */
  public static byte[] pointOf(Number number, int nudge) {
    double nearest =
        number instanceof Float ? Double.parseDouble(number.toString()) : number.doubleValue();
    long remainder = 0;
    if (number instanceof Long whole) {
      // 2^63 is one more than the long that it converts to.
      remainder = whole - (long) nearest - (nearest == 0x1p63 ? 1 : 0);
    }
    assert Math.abs(remainder) <= 512 : "a double is within half an ulp of its long";
    byte[] point = new byte[Long.BYTES + Integer.BYTES];
    NumericUtils.longToSortableBytes(NumericUtils.doubleToSortableLong(nearest + 0.0), point, 0);
    NumericUtils.intToSortableBytes((int) remainder + nudge, point, Long.BYTES);
    return point;
  }
}
