package io.github.jlann.datasets.internal.text;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.jlann.datasets.internal.io.Input;
import io.github.jlann.datasets.internal.io.RawRow;
import io.github.jlann.datasets.internal.io.RowSource;
import io.github.jlann.datasets.internal.table.Numbers;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Streams word2vec's binary form: a line of counts, then for each word a space and its floats. */
public final class Word2VecBinaryRows implements RowSource {
  private static final Pattern COUNTS = Pattern.compile("(\\d{1,18}) (\\d{1,9}) ?\\n");
  private static final int MAX_WORD_BYTES = 1 << 12;

  private final Input input;
  private final long rows;
  private final ByteBuffer bytes;
  private final double[] values;
  private final byte[] word = new byte[MAX_WORD_BYTES];
  private long row;

  /** Tells it from the text form by whether the bytes after the first word are printable. */
  public static boolean matches(Input input) {
    String head = new String(input.head(), ISO_8859_1);
    Matcher counts = COUNTS.matcher(head);
    int space = counts.lookingAt() ? head.indexOf(' ', counts.end()) : -1;
    if (space < 0) {
      return false;
    }
    String values =
        head.substring(
            space + 1,
            (int)
                Math.min(head.length(), space + 1 + Float.BYTES * Long.parseLong(counts.group(2))));
    String line = head.substring(space + 1).lines().findFirst().orElse("").strip();
    boolean endsInNumber =
        line.length() >= Math.min(values.length() / 2 - 1, 64)
            && Numbers.isNumber(line.substring(line.lastIndexOf(' ') + 1))
            && line.indexOf(0) < 0;
    boolean printable = line.length() > 64 && line.chars().allMatch(c -> c >= ' ' && c < 0x7f);
    return !endsInNumber
        && !printable
        && values
            .chars()
            .anyMatch(c -> c >= 0x7f || (c < ' ' && c != '\n' && c != '\r' && c != '\t'));
  }

  public Word2VecBinaryRows(Input input) throws IOException {
    this.input = input;
    Matcher counts = COUNTS.matcher(new String(input.head(), ISO_8859_1));
    if (!counts.lookingAt()) {
      throw new IllegalArgumentException("not word2vec");
    }
    rows = Long.parseLong(counts.group(1));
    int dimension = Integer.parseInt(counts.group(2));
    input.checkDimension("line 1", dimension);
    if (input.size() >= 0 && rows > input.size() / ((long) Float.BYTES * dimension + 1)) {
      throw input.endsEarly(input.size(), rows, dimension);
    }
    input.stream().skipNBytes(counts.end());
    bytes = ByteBuffer.allocate(Float.BYTES * dimension).order(LITTLE_ENDIAN);
    values = new double[dimension];
    input.note("binary word vectors of " + dimension + " dimensions; ids from the words");
  }

  @Override
  public @Nullable RawRow next() throws IOException {
    InputStream in = input.stream();
    int next = in.read();
    // The original tool ends each row with a line feed; others do not.
    if (next == '\n') {
      next = in.read();
    }
    if (row == rows) {
      if (next >= 0) {
        throw input.badRow(
            row + 1, 0, "more data follows the " + rows + " rows that the header promises");
      }
      return null;
    }
    row++;
    int length = 0;
    for (; next >= 0 && next != ' '; next = in.read()) {
      if (length == word.length) {
        throw input.badRow(
            row, 0, "the word is longer than the limit of " + MAX_WORD_BYTES + " bytes");
      }
      word[length++] = (byte) next;
    }
    if (in.readNBytes(bytes.array(), 0, bytes.capacity()) < bytes.capacity()) {
      throw input.badRow(row, 0, "truncated: the header promises " + rows + " rows");
    }
    Arrays.setAll(values, i -> bytes.getFloat(i * Float.BYTES));
    String id = new String(word, 0, length, UTF_8);
    if (id.indexOf('\ufffd') >= 0) {
      input.noteOnce("some words are not valid UTF-8; replacing the bytes that are not");
    }
    return new RawRow(id, values);
  }
}
