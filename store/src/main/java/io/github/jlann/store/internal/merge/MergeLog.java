package io.github.jlann.store.internal.merge;

import io.github.jlann.store.internal.codec.JlannVectorsWriter;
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

  void log(Supplier<String> event) {
    LOGGER.log(Logger.Level.DEBUG, () -> store + ": " + event.get());
    if (lucene.isEnabled(JlannVectorsWriter.INFO_COMPONENT)) {
      lucene.message(JlannVectorsWriter.INFO_COMPONENT, store + ": " + event.get());
    }
  }
}
