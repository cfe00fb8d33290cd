package io.github.jlann.store.internal.read;

import io.github.jlann.store.internal.folder.StoreFolder;
import java.io.IOException;
import org.apache.lucene.search.ReferenceManager;
import org.jspecify.annotations.Nullable;

/**
 * Holds a store's current view, as Lucene's SearcherManager holds a searcher. An older view stays
 * open until its last user releases it. The audit of recall is here too, as it outlives each view.
 */
public final class Views extends ReferenceManager<View> {
  /** Opens the next view. */
  @FunctionalInterface
  public interface Source {
    /** Returns null if {@code previous} is up to date. */
    @Nullable View after(View previous) throws IOException;

    /** Called once no more views are needed. */
    default void close() throws IOException {}
  }

  private final Source source;
  private volatile Audits audits;

  /** Takes over one reference to the first view. */
  public Views(View first, Source source) {
    this(first, source, new Audits());
  }

  private Views(View first, Source source, Audits audits) {
    current = first;
    this.source = source;
    this.audits = audits;
  }

  /** Views that stay at an acquired one, whose reference they take over, and share these audits. */
  public Views fixedAt(View view) {
    return new Views(view, unused -> null, audits);
  }

  public Audits audits() {
    return audits;
  }

  /** The commits of a folder, which another process may be writing. */
  public static Views ofCommits(StoreFolder folder) throws IOException {
    Commits commits = new Commits(folder);
    return new Views(commits.open(), commits);
  }

  @Override
  protected void afterClose() throws IOException {
    source.close();
  }

  @Override
  protected @Nullable View refreshIfNeeded(View previous) throws IOException {
    View next = source.after(previous);
    if (next != null
        && !next.state().calibration().file().equals(previous.state().calibration().file())) {
      // What the audit has learnt is a correction to the previous calibration.
      audits = new Audits();
    }
    return next;
  }

  @Override
  protected boolean tryIncRef(View view) {
    return view.segments().tryRetain();
  }

  @Override
  protected void decRef(View view) throws IOException {
    view.segments().release();
  }

  @Override
  protected int getRefCount(View view) {
    return view.segments().users();
  }
}
