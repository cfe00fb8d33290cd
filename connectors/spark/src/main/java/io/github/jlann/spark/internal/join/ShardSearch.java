package io.github.jlann.spark.internal.join;

import io.github.jlann.query.Accuracy;
import io.github.jlann.spark.internal.files.HadoopFolder;
import io.github.jlann.spark.internal.files.Manifest;
import io.github.jlann.store.Hit;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** One task's searches. Its shard is open from the first query until the task ends. */
final class ShardSearch implements TaskCompletionListener {
  private final HadoopFolder folder;
  private final Manifest manifest;
  private final int k;
  private final Accuracy accuracy;
  private @Nullable OpenShard shard;

  ShardSearch(HadoopFolder folder, Manifest manifest, int k, Accuracy accuracy) {
    this.folder = folder;
    this.manifest = manifest;
    this.k = k;
    this.accuracy = accuracy;
  }

  /** Answers a block of pairs of the shard's number and a query. */
  List<Tuple2<String, Nearest>> answer(List<Tuple2<Integer, Tuple2<String, float[]>>> block) {
    float[][] queries = block.stream().map(pair -> pair._2()._2()).toArray(float[][]::new);
    try {
      if (shard == null) {
        shard = OpenShard.open(folder, manifest.shards().get(block.getFirst()._1()));
      }
      List<List<Hit>> hits = shard.store().searchAll(queries, k, accuracy);
      return IntStream.range(0, queries.length)
          .mapToObj(
              i ->
                  new Tuple2<>(
                      block.get(i)._2()._1(), Nearest.of(hits.get(i), Hit::id, Hit::distance)))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void onTaskCompletion(TaskContext task) {
    if (shard != null) {
      shard.onTaskCompletion(task);
    }
  }
}
