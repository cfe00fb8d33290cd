package io.github.jlann.store.internal.read;

import io.github.jlann.store.Entry;
import io.github.jlann.store.Filter;
import io.github.jlann.store.Hit;
import io.github.jlann.store.JlannVectorsFormat;
import io.github.jlann.store.VectorStore;
import io.github.jlann.store.internal.codec.SegmentFactory;
import io.github.jlann.store.internal.document.Documents;
import io.github.jlann.store.internal.document.Payload;
import io.github.jlann.store.internal.filter.Condition;
import java.lang.invoke.MethodHandles;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the internal packages need of the public classes, and users do not. */
public abstract class StoreAccess {
  private static volatile @Nullable StoreAccess installed;

  /** Called once, as {@link VectorStore} is initialised. */
  public static void install(StoreAccess access) {
    installed = access;
  }

  public static StoreAccess get() {
    if (installed == null) {
      try {
        MethodHandles.lookup().ensureInitialized(VectorStore.class);
      } catch (IllegalAccessException e) {
        throw new AssertionError(e);
      }
    }
    return Objects.requireNonNull(installed);
  }

  /** An entry from stored parts, which were validated when they were written. */
  public abstract Entry entry(String id, float[] vector, Payload payload);

  public abstract Hit hit(Documents.Stored stored, Match match, float @Nullable [] vector);

  public abstract Condition condition(Filter filter);

  /** A filter for the store's own use, which cannot be printed. */
  public abstract Filter filter(Condition condition);

  /** A hash of a filter that is the same in every process. */
  public abstract int fingerprint(Filter filter);

  /** A filter's ranges by date. */
  public abstract Set<Condition.HasTimeBeyond> timeRanges(Filter filter);

  /** A format whose segments come from the given factory. */
  public abstract JlannVectorsFormat format(SegmentFactory factory);
}
