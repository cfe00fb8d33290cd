package io.github.jlann.store.internal.search;

import io.github.jlann.store.internal.document.Documents;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.zip.CRC32C;

/**
 * Where the next page of a search begins. Its text is these bytes in the Base64 of URLs:
 *
 * <pre>byte version, int search, the place, int CRC-32C of all before it</pre>
 *
 * The checksum finds damage, and is no signature. A forged cursor can only choose other hits among
 * those that pass the search's own filter.
 *
 * @param search the {@link Criteria#fingerprint}
 * @param place what {@link Pages} or {@link Listing} needs
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Cursor(int search, byte[] place) {
  private static final byte VERSION = 1;
  private static final int HEADER_BYTES = 1 + Integer.BYTES;

  public static Cursor parse(String text) {
    byte[] decoded;
    try {
      decoded = Base64.getUrlDecoder().decode(text);
    } catch (IllegalArgumentException e) {
      throw damaged(text);
    }
    ByteBuffer bytes = ByteBuffer.wrap(decoded);
    int end = decoded.length - Integer.BYTES;
    if (end < HEADER_BYTES
        || bytes.getInt(end) != checksum(decoded, end)
        || bytes.get(0) != VERSION) {
      throw damaged(text);
    }
    return new Cursor(bytes.getInt(1), Arrays.copyOfRange(decoded, HEADER_BYTES, end));
  }

  static IllegalArgumentException damaged(String text) {
    return new IllegalArgumentException(
        "the cursor is damaged, or was not made by this release of JLANN: "
            + Documents.quoted(text));
  }

  private static int checksum(byte[] bytes, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }

  void checkBelongsTo(int fingerprint) {
    if (search != fingerprint) {
      throw new IllegalArgumentException(
          "the cursor is from another search or another store; each page needs the same query,"
              + " filter, groups, radius and keyword weight");
    }
  }

  String text() {
    ByteBuffer bytes = ByteBuffer.allocate(HEADER_BYTES + place.length + Integer.BYTES);
    bytes.put(VERSION).putInt(search).put(place);
    bytes.putInt(checksum(bytes.array(), bytes.position()));
    return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes.array());
  }
}
