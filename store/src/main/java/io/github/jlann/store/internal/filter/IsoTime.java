package io.github.jlann.store.internal.filter;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import java.time.ZoneOffset;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * Reads a calendar date or time of ISO 8601, with the liberties that databases take:
 *
 * <pre>
 * 2024   2024-05   2024-05-01   2024-05-01T10:30   2024-05-01 10:30:00.25 UTC
 * 2024-05-01T12:30:00+02   20240501T123000+0200   2024-05-01T12:30+02:00[Europe/Paris]
 * </pre>
 *
 * Each stands for its first instant, in UTC unless it has an offset. A range reads every term that
 * it passes, for which {@code DateTimeFormatter} would be too slow.
 */
public final class IsoTime {
  /** Anything shorter names a year or a month. */
  static final int SHORTEST_DATE = "20240501".length();

  private static final int LONGEST_FAR_TIME = Instant.MAX.toString().length();
  private static final int SECONDS_PER_DAY = 86_400;
  private static final int MAX_OFFSET_HOURS = 18;

  private final BytesRef text;
  private int at;
  private boolean malformed;

  private IsoTime(BytesRef text) {
    this.text = text;
  }

  /**
   * The time that a filter's operand names, or null. A year, a month or eight bare digits do not
   * count here, since they could be any code.
   */
  public static @Nullable Instant ofOperand(Object operand) {
    return switch (operand) {
      case Instant instant -> instant;
      case LocalDate date -> date.atStartOfDay().toInstant(ZoneOffset.UTC);
      case String text when text.length() > SHORTEST_DATE -> parse(new BytesRef(text));
      default -> null;
    };
  }

  /** The time that a stored string names, or null. */
  static @Nullable Instant parse(BytesRef text) {
    IsoTime reader = new IsoTime(text);
    if (reader.skip('+') || reader.skip('-')) {
      // The term of a long string ends in a hash, which is no UTF-8.
      return text.length > LONGEST_FAR_TIME ? null : parseFar(text.utf8ToString());
    }
    LocalDate date = reader.date();
    return date == null ? null : reader.timeOn(date);
  }

  /**
   * The first instant of the day that a name such as {@code 2024-05-01-notes.md} begins with. It is
   * null for any other string, also for one whose date is followed by a time.
   */
  static @Nullable Instant dayOfName(BytesRef text) {
    IsoTime reader = new IsoTime(text);
    LocalDate date = reader.date();
    return date == null || reader.isAtEnd() || reader.isAtDigit() || reader.skipToClock()
        ? null
        : ofOperand(date);
  }

  /** A year before 0 or after 9999 has a sign, and comes from Java's own types. */
  private static @Nullable Instant parseFar(String text) {
    try {
      return text.endsWith("Z") ? Instant.parse(text) : ofOperand(LocalDate.parse(text));
    } catch (DateTimeException e) {
      return null;
    }
  }

  private @Nullable LocalDate date() {
    int year = number(4, 9999);
    boolean extended = skip('-');
    int month = isAtEnd() && !extended ? 1 : number(2, 12);
    int day = 1;
    if (!isAtEnd() || (!extended && at > 4)) {
      malformed |= extended && !skip('-');
      day = number(2, 31);
    }
    return malformed || month == 0 || day == 0 || day > Month.of(month).length(Year.isLeap(year))
        ? null
        : LocalDate.of(year, month, day);
  }

  /** Only a time has an offset. Otherwise the code {@code 20240501-0100} would be a date. */
  private @Nullable Instant timeOn(LocalDate date) {
    long seconds = date.toEpochDay() * SECONDS_PER_DAY;
    int nanos = 0;
    if (!isAtEnd()) {
      malformed |= !skipToClock();
      int start = at;
      seconds += clock(24);
      boolean hasSeconds = at - start >= "103000".length();
      nanos = hasSeconds && (skip('.') || skip(',')) ? fraction() : 0;
      skip(' ');
      seconds -= offset();
    }
    return malformed || !isAtEnd() ? null : Instant.ofEpochSecond(seconds, nanos);
  }

  private boolean skipToClock() {
    return (skip('T') || skip('t') || skip(' ')) && isAtDigit();
  }

  /** Hours, and any minutes and seconds, in seconds. A leap second counts as the next one. */
  private int clock(int maxHours) {
    int seconds = 3600 * number(2, maxHours);
    if (skip(':') || isAtDigit()) {
      seconds += 60 * number(2, 59);
      if (skip(':') || isAtDigit()) {
        seconds += number(2, 60);
      }
    }
    malformed |= seconds > 3600 * maxHours;
    return seconds;
  }

  /** In nanoseconds. Finer digits are dropped. */
  private int fraction() {
    malformed |= !isAtDigit();
    int nanos = 0;
    for (int unit = 100_000_000; isAtDigit(); unit /= 10) {
      nanos += unit * number(1, 9);
    }
    return nanos;
  }

  /** In seconds east of UTC. */
  private int offset() {
    int seconds = 0;
    if (skip('+')) {
      seconds = clock(MAX_OFFSET_HOURS);
    } else if (skip('-')) {
      seconds = -clock(MAX_OFFSET_HOURS);
    } else if (skip('U')) {
      malformed |= !(skip('T') && skip('C'));
    } else if (!skip('Z') && !skip('z')) {
      return 0;
    }
    if (skip('[')) { // The name of a zone adds nothing to its offset.
      at = text.length - 1;
      malformed |= !skip(']');
    }
    return seconds;
  }

  private int number(int digits, int max) {
    int value = 0;
    for (int i = 0; i < digits; i++) {
      if (!isAtDigit()) {
        malformed = true;
        return 0;
      }
      value = 10 * value + (text.bytes[text.offset + at++] - '0');
    }
    malformed |= value > max;
    return value;
  }

  private boolean skip(char expected) {
    boolean found = peek() == expected;
    at += found ? 1 : 0;
    return found;
  }

  private boolean isAtDigit() {
    return peek() >= '0' && peek() <= '9';
  }

  private boolean isAtEnd() {
    return at == text.length;
  }

  private int peek() {
    return isAtEnd() ? -1 : text.bytes[text.offset + at];
  }
}
