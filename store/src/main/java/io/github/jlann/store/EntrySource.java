package io.github.jlann.store;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A stream of entries for {@link VectorStore#load}, such as the rows of a file. */
@FunctionalInterface
public interface EntrySource {
  /** The next entry, or null after the last. The source may reuse the array of its vector. */
  @Nullable Entry next() throws IOException;
}
