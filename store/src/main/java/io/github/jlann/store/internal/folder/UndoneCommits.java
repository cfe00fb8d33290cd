package io.github.jlann.store.internal.folder;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The generations that restores have undone, as {@code first-last} ranges in a commit's user data.
 * A restore is the store's latest commit, so nothing else would show that a backup of one of those
 * holds changes that the store lacks. Earlier releases ignore the key.
 */
public final class UndoneCommits {
  private static final String KEY = "jlann.undone";

  private UndoneCommits() {}

  static Map<String, String> plus(Map<String, String> userData, long first, long last) {
    Map<String, String> more = new HashMap<>(userData);
    if (first <= last) {
      more.merge(KEY, first + "-" + last, (earlier, range) -> earlier + "," + range);
    }
    return more;
  }

  static boolean contain(Map<String, String> userData, long generation) {
    String ranges = userData.get(KEY);
    return ranges != null
        && Arrays.stream(ranges.split(",", -1))
            .map(range -> range.split("-", 2))
            .anyMatch(
                ends ->
                    Long.parseLong(ends[0]) <= generation && generation <= Long.parseLong(ends[1]));
  }

  /** The user data of the next commit, with the ranges of the last. */
  public static Map<String, String> carriedOver(
      @Nullable Iterable<Map.Entry<String, String>> last, Map<String, String> next) {
    Map<String, String> data = new HashMap<>(next);
    if (last != null) {
      for (Map.Entry<String, String> entry : last) {
        if (entry.getKey().equals(KEY)) {
          data.put(KEY, entry.getValue());
        }
      }
    }
    return data;
  }
}
