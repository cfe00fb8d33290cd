package io.github.jlann.store.internal.filter;

import io.github.jlann.store.internal.document.MetadataFields;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.function.Predicate;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.IOConsumer;

/**
 * Finds times among the strings of a key. The text of an {@link IsoTime} begins with its local
 * date, so the order of the terms is that of the times, give or take a day. Times therefore need no
 * index of their own, and stores of any release answer alike.
 */
public final class TimeTerms {
  private static final Instant FIRST = Instant.parse("0000-01-01T00:00:00Z");
  private static final Instant LAST = Instant.parse("9999-12-31T00:00:00Z");

  /** More than any offset, and than the length of the day that a date begins. */
  private static final Duration MARGIN = Duration.ofDays(2);

  /** Sorts after every time that follows the same date. */
  private static final String AFTER = "~";

  private TimeTerms() {}

  /** Finds the rows with a term that passes a test, which only times from one to another do. */
  static void find(
      IndexedRows leaf,
      String key,
      Instant from,
      Instant to,
      Predicate<BytesRef> test,
      IOConsumer<DocIdSetIterator> sink)
      throws IOException {
    String first = from.isAfter(FIRST.plus(MARGIN)) ? dateOf(from.minus(MARGIN)) : "0000";
    String last = dateOf(to.isBefore(LAST) ? to.plus(MARGIN) : LAST);
    // Within a year, dates without hyphens sort after all those with them.
    String firstBasic =
        first.regionMatches(0, last, 0, 5) ? first.replace("-", "") : last.substring(0, 4) + "0";
    String[][] spans = {
      {"+", "."}, // The years with a sign.
      {first, last + AFTER},
      {firstBasic, last.replace("-", "") + AFTER}
    };
    for (String[] span : spans) {
      leaf.findTermsIn(
          MetadataFields.stringsOf(key), new BytesRef(span[0]), new BytesRef(span[1]), test, sink);
    }
  }

  /** The nearest date whose year has four digits. */
  private static String dateOf(Instant time) {
    Instant near = time.isBefore(FIRST) ? FIRST : time.isAfter(LAST) ? LAST : time;
    return LocalDate.ofInstant(near, ZoneOffset.UTC).toString();
  }

  /** Whether a string may be a date in another spelling. Without a digit it is plainly none. */
  public static boolean isMisspelt(BytesRef term) {
    for (int i = term.offset; i < term.offset + term.length; i++) {
      if (term.bytes[i] >= '0' && term.bytes[i] <= '9') {
        return IsoTime.parse(term) == null;
      }
    }
    return false;
  }
}
