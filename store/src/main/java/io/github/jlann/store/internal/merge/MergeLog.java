package io.github.jlann.store.internal.merge;

import java.lang.System.Logger;
import java.util.function.Supplier;
import org.apache.lucene.util.InfoStream;

/**
 * Reports merges at debug level, and to Lucene's own log.
 *
 * @param store names the store, as a process may have many
 */
record MergeLog(String store, InfoStream lucene) {
  private static final Logger LOGGER = System.getLogger("io.github.jlann");
  private static final String COMPONENT = "JLANN";

  void log(Supplier<String> event) {
    LOGGER.log(Logger.Level.DEBUG, () -> store + ": " + event.get());
    if (lucene.isEnabled(COMPONENT)) {
      lucene.message(COMPONENT, store + ": " + event.get());
    }
  }
}
