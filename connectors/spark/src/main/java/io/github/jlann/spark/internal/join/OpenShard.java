package io.github.jlann.spark.internal.join;

import io.github.jlann.spark.internal.files.HadoopFolder;
import io.github.jlann.spark.internal.files.Manifest;
import io.github.jlann.spark.internal.task.Scratch;
import io.github.jlann.spark.internal.task.Tasks;
import io.github.jlann.store.VectorStore;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/**
 * A shard that is open until its task ends. A local one is mapped in place, and any other is
 * downloaded.
 */
final class OpenShard implements TaskCompletionListener {
  private final VectorStore store;
  private final @Nullable Scratch copy;

  private OpenShard(VectorStore store, @Nullable Scratch copy) {
    this.store = store;
    this.copy = copy;
  }

  static OpenShard open(HadoopFolder index, Manifest.Shard shard) throws IOException {
    HadoopFolder folder = index.child(shard.folder());
    try {
      return folder.isLocal()
          ? new OpenShard(map(folder.toLocal(), shard), null)
          : download(folder, shard);
    } catch (IOException e) {
      throw new IOException("cannot open the shard " + folder + ": " + e.getMessage(), e);
    }
  }

  private static OpenShard download(HadoopFolder folder, Manifest.Shard shard) throws IOException {
    Scratch copy = Scratch.create();
    try {
      for (String name : folder.names()) {
        folder.download(name, copy.path());
      }
      return new OpenShard(map(copy.path(), shard), copy);
    } catch (Throwable t) {
      copy.close();
      throw t;
    }
  }

  private static VectorStore map(Path path, Manifest.Shard shard) throws IOException {
    VectorStore store = VectorStore.builder().threads(Tasks.threads()).openReadOnly(path);
    long rows = store.size();
    if (rows != shard.rows()) {
      store.close();
      throw new IOException("it has " + rows + " rows, but the manifest says " + shard.rows());
    }
    return store;
  }

  VectorStore store() {
    return store;
  }

  @Override
  public void onTaskCompletion(TaskContext task) {
    try (copy) {
      store.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
