package io.github.jlann.store.internal.session;

import io.github.jlann.kernels.internal.concurrent.Workers;
import io.github.jlann.query.internal.audit.RecallAudit;
import io.github.jlann.store.internal.folder.Backup;
import io.github.jlann.store.internal.folder.StoreFolder;
import io.github.jlann.store.internal.folder.StoreState;
import io.github.jlann.store.internal.read.Damage;
import io.github.jlann.store.internal.read.View;
import io.github.jlann.store.internal.read.Views;
import io.github.jlann.store.internal.search.RequestSearch;
import io.github.jlann.store.internal.search.SearchOptions;
import io.github.jlann.store.internal.text.Analyzers;
import io.github.jlann.store.internal.write.Changes;
import io.github.jlann.store.internal.write.Recalibration;
import io.github.jlann.store.internal.write.StoreWriter;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.apache.lucene.store.AlreadyClosedException;
import org.apache.lucene.util.IOConsumer;
import org.apache.lucene.util.IOFunction;
import org.jspecify.annotations.Nullable;

/**
 * An open store. It serialises writes, and gives each read the latest view, which has every write
 * that returned before the read began.
 */
public final class Session {
  /** Giving a row codes takes about as long as this many exact comparisons with it. */
  private static final int MANY_SEARCHES = 1000;

  private final StoreFolder folder;
  private final Views views;
  private final @Nullable StoreWriter writer;
  private final AtomicBoolean closed = new AtomicBoolean();

  private Session(StoreFolder folder, Views views, @Nullable StoreWriter writer) {
    this.folder = folder;
    this.views = views;
    this.writer = writer;
  }

  /** {@code check} may refuse the state of a commit, also of one that a refresh comes to. */
  public static Session reading(StoreFolder folder, Consumer<StoreState> check) throws IOException {
    return new Session(folder, Views.ofCommits(folder, check), null);
  }

  public static Session writing(StoreFolder folder, StoreWriter writer) {
    return new Session(folder, writer.views(), writer);
  }

  /** A session that stays at the current view. */
  public Session snapshot() {
    return new Session(folder, views.fixedAt(acquire()), null);
  }

  public RecallAudit audit() {
    return views.audit();
  }

  public RequestSearch.Result search(SearchOptions options, Analyzers analyzers)
      throws IOException {
    return read(view -> new RequestSearch(view, options).run(audit(), analyzers));
  }

  /** Runs on a view that holds every change made before this call. */
  public <T> T read(IOFunction<View, T> action) throws IOException {
    View view = acquire();
    try {
      return Damage.explaining(folder, view, action);
    } finally {
      views.release(view);
    }
  }

  /** As {@link #read}, without a result. */
  public void visit(IOConsumer<View> action) throws IOException {
    read(
        view -> {
          action.accept(view);
          return view;
        });
  }

  /**
   * To be called before so many searches of one view. After a long run of writes without a read,
   * each would scan thousands of recent rows, which takes longer than to wait for their codes.
   */
  public void expectSearches(long count) throws IOException {
    checkOpen();
    if (writer != null && count >= MANY_SEARCHES) {
      try {
        writer.awaitBacklog();
      } catch (AlreadyClosedException e) {
        throw folder.closed(null);
      }
    }
  }

  private View acquire() {
    checkOpen();
    if (writer != null) {
      writer.noteRead();
    }
    try {
      return views.acquire();
    } catch (AlreadyClosedException e) {
      throw folder.closed(null);
    }
  }

  public void refresh() throws IOException {
    checkOpen();
    try {
      views.refresh();
    } catch (AlreadyClosedException e) {
      throw folder.closed(null);
    }
  }

  /** Makes a change, and returns its result. */
  public <T> T change(IOFunction<Changes, T> action) throws IOException {
    return locked(writer -> action.apply(new Changes(writer)));
  }

  /** As {@link #change}, without a result. */
  public void apply(IOConsumer<Changes> action) throws IOException {
    write(writer -> action.accept(new Changes(writer)));
  }

  private void write(IOConsumer<StoreWriter> action) throws IOException {
    locked(
        writer -> {
          action.accept(writer);
          return writer;
        });
  }

  private <T> T locked(IOFunction<StoreWriter, T> action) throws IOException {
    StoreWriter writer = writer();
    if (writer.lock().isHeldByCurrentThread()) {
      throw new IllegalStateException("the source of a load cannot write to the same store");
    }
    writer.lock().lock();
    try {
      checkOpen();
      return action.apply(writer);
    } finally {
      writer.lock().unlock();
    }
  }

  /** Searches go on with the previous calibration until this ends. */
  public void calibrate(float[][] queries, Workers workers) throws IOException {
    write(
        writer -> {
          Recalibration change = new Recalibration(writer, queries, workers);
          writer.flush();
          visit(change::measure);
          change.apply();
        });
  }

  /** It needs nothing of the writer, and works as it would in another process. */
  public long backup(StoreFolder target) throws IOException {
    checkOpen();
    return Backup.run(folder, target);
  }

  public void commit() throws IOException {
    write(StoreWriter::commit);
  }

  public void compact() throws IOException {
    apply(Changes::upgradeFormat);
    commit();
    writer().mergeAll();
    commit();
  }

  private StoreWriter writer() {
    checkOpen();
    if (writer == null) {
      throw new IllegalStateException(
          "the store at " + folder.path() + " is open for reading only");
    }
    return writer;
  }

  private void checkOpen() {
    if (closed.get()) {
      throw folder.closed(null);
    }
    if (writer != null) {
      writer.checkOpen();
    }
  }

  public void close(boolean commit) throws IOException {
    if (writer == null) {
      if (closed.compareAndSet(false, true)) {
        views.close();
      }
      return;
    }
    if (!commit) {
      // A load holds the lock until it ends.
      writer.abort();
    }
    writer.lock().lock();
    try {
      if (closed.compareAndSet(false, true)) {
        writer.close(commit);
      }
    } finally {
      writer.lock().unlock();
    }
  }
}
