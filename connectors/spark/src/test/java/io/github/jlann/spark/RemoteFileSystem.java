package io.github.jlann.spark;

import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;
import org.apache.spark.TaskContext;

/**
 * The scheme {@code remote:}, whose paths lead nowhere on the local disk. Under {@code /faulty},
 * two tasks fail at first in the middle of an upload: one throws, and one's executor dies.
 */
public final class RemoteFileSystem extends RawLocalFileSystem {
  static final String ROOT = "fs.remote.root";

  /** The folder that notes each attempt under {@code /faulty} as partition-attempt-process. */
  static final String ATTEMPTS = "attempts";

  @Override
  public URI getUri() {
    return URI.create("remote:///");
  }

  @Override
  public String getScheme() {
    return "remote";
  }

  @Override
  public File pathToFile(Path path) {
    return new File(getConf().get(ROOT), path.toUri().getPath());
  }

  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    File file = pathToFile(path);
    if (!file.exists()) {
      throw new FileNotFoundException(path.toString());
    }
    return new FileStatus(
        file.length(), file.isDirectory(), 1, 1 << 25, file.lastModified(), makeQualified(path));
  }

  @Override
  public void setPermission(Path path, FsPermission permission) {}

  @Override
  public FSDataOutputStream create(
      Path path, boolean overwrite, int buffer, short copies, long block, Progressable progress)
      throws IOException {
    FSDataOutputStream out = super.create(path, overwrite, buffer, copies, block, progress);
    TaskContext task = TaskContext.get();
    if (task != null
        && path.toUri().getPath().startsWith("/faulty/")
        && pathToFile(path.getParent()).list().length == 3) {
      note(task);
      if (task.attemptNumber() == 0 && task.partitionId() == 0) {
        out.close();
        throw new IOException("an injected failure");
      }
      if (task.attemptNumber() == 0 && task.partitionId() == 3) {
        Runtime.getRuntime().halt(1);
      }
    }
    return out;
  }

  private void note(TaskContext task) throws IOException {
    String name =
        task.partitionId() + "-" + task.attemptNumber() + "-" + ProcessHandle.current().pid();
    Files.createDirectories(new File(getConf().get(ROOT), ATTEMPTS).toPath().resolve(name));
  }
}
