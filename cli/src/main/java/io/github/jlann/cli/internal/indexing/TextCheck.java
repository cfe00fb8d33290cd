package io.github.jlann.cli.internal.indexing;

import io.github.jlann.datasets.BadInputException;
import io.github.jlann.datasets.internal.io.Messages;
import io.github.jlann.store.StoreInfo;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Tells the user what keywords cannot find in an index, so that nothing is missed in silence. */
public final class TextCheck {
  /** The names of the analysers that every program has. */
  private static final Pattern BUILT_IN = Pattern.compile("standard|jlann(-[a-z]+)?");

  private TextCheck() {}

  /** Refuses an index whose texts the command's analyser has not indexed. */
  public static void requireIndexed(StoreInfo info, Path index) throws BadInputException {
    String analyzer = info.analyzer().orElse(null);
    if (analyzer == null) {
      throw new BadInputException(
          index + ": is from release 1.0.0, and has no index of texts; run 'jlann upgrade' once");
    }
    if (!BUILT_IN.matcher(analyzer).matches()) {
      throw new BadInputException(
          index
              + ": its texts are indexed with the analyser "
              + Messages.quote(analyzer)
              + ", which only its own program has");
    }
  }

  /** As {@link #requireIndexed}, and refuses one whose entries have no text at all. */
  public static void requireTexts(StoreInfo info, Path index) throws BadInputException {
    requireIndexed(info, index);
    if (info.searchableTexts() == 0 && info.size() > 0) {
      throw new BadInputException(
          index + ": no entry has a text; use --text-column with 'jlann build' or 'jlann upgrade'");
    }
  }

  /** Notes it if only some entries have a text. */
  public static void noteGaps(StoreInfo info, Consumer<String> notes) {
    long without = info.size() - info.searchableTexts();
    if (without > 0 && without < info.size()) {
      notes.accept(
          "Keywords cannot find "
              + without
              + " of the "
              + info.size()
              + " entries, which have no text. 'jlann upgrade --text-column' takes it from"
              + " metadata.");
    }
  }
}
