package io.github.jlann.store.internal.document;

import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.store.ByteArrayDataInput;
import org.apache.lucene.store.DataOutput;
import org.jspecify.annotations.Nullable;

/**
 * An entry's metadata and text. When both are absent it takes no bytes; otherwise:
 *
 * <pre>vint n, (string key, byte type, value)^n, and a string if there is a text</pre>
 *
 * The types are 's' for a string, 't' and 'n' for true and false, 'i' and 'l' for a zigzag int and
 * long, and 'f' and 'd' for the bits of a float and a double. Format version 2 adds 'a' for a list,
 * whose elements are not lists:
 *
 * <pre>vint n, (byte type, value)^n</pre>
 *
 * Version 3 adds 'D' for a date, as the days since 1970 in a zigzag long, and 'T' for an instant,
 * as the seconds since then in a zigzag long and the nanoseconds in a vint.
 */
public record Payload(Map<String, Object> metadata, @Nullable String text) {
  public static final Payload EMPTY = new Payload(Map.of(), null);

  private static final int MAX_KEY_BYTES = 1024;

  public static Map<String, Object> checkedCopy(Map<String, ?> metadata) {
    Map<String, Object> copy = new LinkedHashMap<>();
    metadata.forEach((key, value) -> copy.put(checkKey(key), checkValue(key, value)));
    return copy.isEmpty() ? Map.of() : Collections.unmodifiableMap(copy);
  }

  private static String checkKey(String key) {
    return Documents.checkName("a metadata key", key, MAX_KEY_BYTES);
  }

  private static Object checkValue(String key, @Nullable Object value) {
    if (!(value instanceof List<?> list)) {
      return checkScalar(() -> "the value for '" + key + "'", value, ", or a List of them");
    }
    List<Object> copy = new ArrayList<>(list.size());
    Supplier<String> noun = () -> "element " + copy.size() + " of the list for '" + key + "'";
    for (Object element : list) {
      copy.add(checkScalar(noun, element, ""));
    }
    return Collections.unmodifiableList(copy);
  }

  /** Returns what a filter compares a key's values with, or refuses it. */
  public static Object checkOperand(String key, @Nullable Object operand) {
    if (operand instanceof Collection) {
      throw new IllegalArgumentException(
          "'"
              + key
              + "' cannot be compared with a list; use Filter.in to ask for any of its elements,"
              + " or Filter.and to ask for all");
    }
    return checkScalar(() -> "the value for '" + key + "'", operand, "");
  }

  private static Object checkScalar(
      Supplier<String> noun, @Nullable Object value, String alternative) {
    return switch (value) {
      case String text -> Documents.checkUnicode(noun.get(), text);
      case Boolean flag -> flag;
      case Integer number -> number;
      case Long number -> number;
      case Float number -> number;
      case Double number -> number;
      case Instant time -> time;
      case LocalDate date -> date;
      case null, default ->
          throw new IllegalArgumentException(
              noun.get()
                  + " must be a String, Boolean, Integer, Long, Float, Double, Instant or LocalDate"
                  + alternative
                  + ", but is "
                  + describe(value));
    };
  }

  private static String describe(@Nullable Object value) {
    return switch (value) {
      case null -> "null";
      case List<?> unused -> "a list";
      default -> "a " + value.getClass().getName();
    };
  }

  void write(DataOutput out) throws IOException {
    if (metadata.isEmpty() && text == null) {
      return;
    }
    out.writeVInt(metadata.size());
    for (Map.Entry<String, Object> field : metadata.entrySet()) {
      out.writeString(field.getKey());
      writeValue(field.getValue(), out);
    }
    if (text != null) {
      out.writeString(text);
    }
  }

  private static void writeValue(Object value, DataOutput out) throws IOException {
    switch (value) {
      case Boolean flag -> out.writeByte((byte) (flag ? 't' : 'n'));
      case Integer number -> typed(out, 'i').writeZInt(number);
      case Long number -> typed(out, 'l').writeZLong(number);
      case Float number -> typed(out, 'f').writeInt(Float.floatToIntBits(number));
      case Double number -> typed(out, 'd').writeLong(Double.doubleToLongBits(number));
      case LocalDate date -> typed(out, 'D').writeZLong(date.toEpochDay());
      case Instant time -> {
        typed(out, 'T').writeZLong(time.getEpochSecond());
        out.writeVInt(time.getNano());
      }
      case List<?> list -> {
        typed(out, 'a').writeVInt(list.size());
        for (Object element : list) {
          writeValue(element, out);
        }
      }
      default -> typed(out, 's').writeString((String) value);
    }
  }

  private static DataOutput typed(DataOutput out, char type) throws IOException {
    out.writeByte((byte) type);
    return out;
  }

  static Payload read(ByteArrayDataInput in) throws IOException {
    if (in.eof()) {
      return EMPTY;
    }
    Map<String, Object> metadata = new LinkedHashMap<>();
    for (int left = in.readVInt(); left > 0; left--) {
      metadata.put(Documents.readString(in), readValue(in));
    }
    return new Payload(
        Collections.unmodifiableMap(metadata), in.eof() ? null : Documents.readString(in));
  }

  private static Object readValue(ByteArrayDataInput in) throws IOException {
    byte type = in.readByte();
    if (type != 'a') {
      return readScalar(type, in);
    }
    int size = in.readVInt();
    // Each element takes a byte or more, so a damaged size cannot exhaust the heap.
    if (size < 0 || size > in.length() - in.getPosition()) {
      throw new CorruptIndexException("a list cannot have " + size + " elements", in);
    }
    List<Object> list = new ArrayList<>(size);
    while (list.size() < size) {
      list.add(readScalar(in.readByte(), in));
    }
    return Collections.unmodifiableList(list);
  }

  private static Object readScalar(byte type, ByteArrayDataInput in) throws IOException {
    return switch (type) {
      case 's' -> Documents.readString(in);
      case 't' -> true;
      case 'n' -> false;
      case 'i' -> in.readZInt();
      case 'l' -> in.readZLong();
      case 'f' -> Float.intBitsToFloat(in.readInt());
      case 'd' -> Double.longBitsToDouble(in.readLong());
      case 'D', 'T' -> readTime(type == 'D', in);
      default -> throw new CorruptIndexException("unknown metadata type " + type, in);
    };
  }

  private static Object readTime(boolean isDate, ByteArrayDataInput in) throws IOException {
    try {
      return isDate
          ? LocalDate.ofEpochDay(in.readZLong())
          : Instant.ofEpochSecond(in.readZLong(), in.readVInt());
    } catch (DateTimeException e) {
      throw new CorruptIndexException("a time is out of range", in, e);
    }
  }
}
