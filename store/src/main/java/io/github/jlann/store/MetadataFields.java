package io.github.jlann.store;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.List;
import org.apache.lucene.document.BinaryPoint;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.StringField;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.NumericUtils;

/**
 * How metadata is indexed for filters.
 *
 * <pre>
 * keys    a term for each key
 * b:KEY   the term true or false
 * s:KEY   a string as a term; past 1,024 bytes, those and the SHA-256 of all
 * n:KEY   a number as a 12-byte point: the nearest double, then what a long differs from it by
 * </pre>
 */
final class MetadataFields {
  static final String KEYS = "keys";

  /** Strings compare exactly with a bound of up to this many bytes. */
  static final int MAX_PREFIX = 1024;

  private MetadataFields() {}

  static void index(String key, Object value, List<IndexableField> document) {
    document.add(new StringField(KEYS, key, Field.Store.NO));
    if (!(value instanceof Number number)) {
      document.add(new StringField(fieldOf(key, value), termOf(value), Field.Store.NO));
    } else if (!Double.isNaN(number.doubleValue())) {
      document.add(new BinaryPoint(fieldOf(key, value), pointOf(number, 0)));
    }
  }

  static String fieldOf(String key, Object value) {
    return (value instanceof Number ? "n:" : value instanceof Boolean ? "b:" : "s:") + key;
  }

  /** The term of a string or boolean. */
  static BytesRef termOf(Object value) {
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
  static byte[] pointOf(Number number, int nudge) {
    double nearest =
        number instanceof Float ? Double.parseDouble(number.toString()) : number.doubleValue();
    long remainder = 0;
    if (number instanceof Long whole) {
      // 2^63 is one more than the long that it converts to.
      remainder = whole - (long) nearest - (nearest == 0x1p63 ? 1 : 0);
    }
    byte[] point = new byte[Long.BYTES + Integer.BYTES];
    NumericUtils.longToSortableBytes(NumericUtils.doubleToSortableLong(nearest + 0.0), point, 0);
    NumericUtils.intToSortableBytes((int) remainder + nudge, point, Long.BYTES);
    return point;
  }
}
