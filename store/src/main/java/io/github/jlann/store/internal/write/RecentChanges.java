package io.github.jlann.store.internal.write;

import io.github.jlann.store.Entry;
import io.github.jlann.store.internal.document.Documents;
import io.github.jlann.store.internal.folder.StoreState;
import io.github.jlann.store.internal.read.HiddenRows;
import io.github.jlann.store.internal.read.Leaf;
import io.github.jlann.store.internal.read.Segments;
import io.github.jlann.store.internal.read.View;
import io.github.jlann.store.internal.read.Views;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.lucene.index.Term;
import org.jspecify.annotations.Nullable;

/**
 * The changes that a writer's segments lack, in buffers on top of them, as in a log-structured
 * merge tree. The last buffer takes new changes, and those before it are frozen for the {@link
 * Flusher}. Each step ends by publishing a whole view, so reads never come here.
 */
final class RecentChanges {
  private record Location(Layer layer, int row) {}

  private final Views views;
  private final FlushPolicy policy;
  private Segments segments;
  private StoreState state;

  /** The segments and then the buffers. An id is visible in at most one row of them all. */
  private final List<Layer> layers = new ArrayList<>();

  private final List<ChangeBuffer> frozen = new ArrayList<>();
  private ChangeBuffer active = new ChangeBuffer();
  private boolean stopped;

  /** {@code first} is the current one of the views. */
  RecentChanges(Views views, View first, FlushPolicy policy) {
    this.views = views;
    this.policy = policy;
    segments = first.segments();
    state = first.state();
    first.leaves().forEach(leaf -> layers.add(new Layer.Stored(leaf)));
    layers.add(active);
  }

  synchronized void add(Update update) throws IOException {
    try {
      for (Term id : update.deleted()) {
        remove(id);
      }
      update.forEach(
          (entry, document) -> {
            remove(Documents.idTerm(entry.id()));
            active.add(entry, document);
          });
    } catch (Throwable t) {
      stop(); // A flush that ends now would publish half of the update.
      throw t;
    }
    state = update.after();
    publish();
  }

  private void remove(Term id) throws IOException {
    Location found = find(id, layers);
    if (found != null) {
      found.layer().hide(found.row());
      if (!found.layer().equals(active)) {
        active.displace(id);
      }
    }
  }

  private static @Nullable Location find(Term id, List<Layer> among) throws IOException {
    for (Layer layer : among.reversed()) {
      int row = layer.rowOf(id.bytes());
      if (row >= 0) {
        return layer.hidden().contains(row) ? null : new Location(layer, row);
      }
    }
    return null;
  }

  /** Whether the store has this very vector under the entry's id. */
  synchronized boolean holdsVectorOf(Entry entry) throws IOException {
    Location found = find(Documents.idTerm(entry.id()), layers);
    if (found == null) {
      return false;
    }
    float[] stored = new float[state.dimension()];
    found.layer().vectors().get(found.row(), stored);
    return Arrays.equals(stored, entry.vector());
  }

  private void publish() throws IOException {
    if (stopped) {
      return;
    }
    List<Leaf> recent = new ArrayList<>();
    List<HiddenRows> hidden = new ArrayList<>();
    int base = segments.reader().maxDoc();
    for (Layer layer : layers) {
      if (!(layer instanceof ChangeBuffer buffer)) {
        hidden.add(layer.hidden());
      } else if (buffer.rows().count() > 0) {
        hidden.add(layer.hidden());
        recent.add(buffer.rows().leaf(base, state.options()));
        base += buffer.rows().count();
      }
    }
    views.publish(View.retaining(segments, state, recent, hidden));
  }

  private boolean isFull() {
    return !stopped
        && policy.isEnough(
            state.dimension(), active.rows().count(), active.displaced().size(), active.bytes());
  }

  /** Returns whether it has frozen a buffer. That waits while another is being flushed. */
  synchronized boolean freezeIfFull() {
    if (!frozen.isEmpty() || !isFull()) {
      return false;
    }
    policy.noteFlush();
    freeze();
    return true;
  }

  synchronized void freeze() {
    if (!active.isEmpty()) {
      active.freeze();
      frozen.add(active);
      active = new ChangeBuffer();
      layers.add(active);
    }
  }

  synchronized List<ChangeBuffer> frozen() {
    return List.copyOf(frozen);
  }

  /** The buffer whose flush must end before there is room for more changes, if any. */
  synchronized @Nullable ChangeBuffer blocking() {
    return isFull() && !frozen.isEmpty() ? frozen.getLast() : null;
  }

  /** The last buffer that is due for a flush, if any. */
  synchronized @Nullable ChangeBuffer lastDue() {
    return isFull() ? active : frozen.isEmpty() ? null : frozen.getLast();
  }

  /**
   * Puts later segments in the place of the earlier ones, and of the oldest buffers.
   *
   * @param count how many buffers those segments have taken in
   * @param changed the store's state, if a change has gone past the buffers
   */
  synchronized void flushed(int count, Segments later, @Nullable StoreState changed)
      throws IOException {
    List<Layer> stored = new ArrayList<>();
    later.leaves().forEach(leaf -> stored.add(new Layer.Stored(leaf)));
    List<ChangeBuffer> left = new ArrayList<>(frozen.subList(count, frozen.size()));
    left.add(active);
    // Flushes and merges move rows, so those that the other buffers hide are found again.
    for (ChangeBuffer buffer : left) {
      for (Term id : buffer.displaced()) {
        Location found = find(id, stored);
        if (found != null) {
          found.layer().hide(found.row());
        }
      }
    }
    segments = later;
    state = changed == null ? state : changed;
    layers.clear();
    layers.addAll(stored);
    layers.addAll(left);
    publish();
    frozen.subList(0, count).forEach(ChangeBuffer::finish);
    frozen.subList(0, count).clear();
  }

  /** The store is closing. Nothing more is published, and nobody may wait for a flush. */
  synchronized void stop() {
    stopped = true;
    frozen.forEach(ChangeBuffer::finish);
    active.finish();
  }
}
