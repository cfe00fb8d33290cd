package io.github.jlann.spark;

import org.apache.spark.TaskContext;
import org.apache.spark.TaskKilledException;

/** What Spark allows the task on this thread. */
final class Tasks {
  private Tasks() {}

  /** The cores that {@code spark.task.cpus} reserves. */
  @SuppressWarnings("deprecation") // Its successor counts fractions, which threads cannot use.
  static int threads() {
    TaskContext task = TaskContext.get();
    return task == null ? 1 : Math.max(1, task.cpus());
  }

  /** Spark mostly kills a task by a flag, which long work has to poll. */
  static void stopIfKilled() {
    TaskContext task = TaskContext.get();
    if (task != null && task.isInterrupted()) {
      throw new TaskKilledException();
    }
  }
}
