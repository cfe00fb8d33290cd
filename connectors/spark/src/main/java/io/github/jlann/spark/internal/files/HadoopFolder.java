package io.github.jlann.spark.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.jlann.spark.internal.task.Tasks;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;

/** A folder on any Hadoop file system, serializable so that tasks can use it. */
public record HadoopFolder(Path path, SerializableConfiguration settings) implements Serializable {
  private static final int COPY_BYTES = 1 << 20;

  public static HadoopFolder at(SparkSession spark, String location) throws IOException {
    return at(spark.sessionState().newHadoopConf(), location);
  }

  public static HadoopFolder at(Configuration settings, String location) throws IOException {
    Path path = new Path(location);
    return new HadoopFolder(
        path.getFileSystem(settings).makeQualified(path), new SerializableConfiguration(settings));
  }

  /** Bypasses Hadoop's local .crc files, which would go stale if Lucene later changed a store. */
  private FileSystem files() throws IOException {
    FileSystem files = path.getFileSystem(settings.value());
    return files instanceof LocalFileSystem local ? local.getRawFileSystem() : files;
  }

  private Path pathOf(String name) {
    return new Path(path, new Path(null, null, name));
  }

  public HadoopFolder child(String name) {
    return new HadoopFolder(pathOf(name), settings);
  }

  public boolean isLocal() {
    return "file".equals(path.toUri().getScheme());
  }

  public java.nio.file.Path toLocal() {
    return java.nio.file.Path.of(path.toUri().getPath());
  }

  public boolean has(String name) throws IOException {
    return files().exists(pathOf(name));
  }

  /** The names in this folder: none if it is missing, and the path's own name if it is a file. */
  public List<String> names() throws IOException {
    try {
      return Arrays.stream(files().listStatus(path)).map(f -> f.getPath().getName()).toList();
    } catch (FileNotFoundException ignored) {
      return List.of();
    }
  }

  public String read(String name) throws IOException {
    try (InputStream in = files().open(pathOf(name))) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  public void write(String name, String text) throws IOException {
    try (OutputStream out = files().create(pathOf(name))) {
      out.write(text.getBytes(UTF_8));
    }
  }

  public void upload(java.nio.file.Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file);
        OutputStream out = files().create(pathOf(file.getFileName().toString()))) {
      copy(in, out);
    }
  }

  public void download(String name, java.nio.file.Path folder) throws IOException {
    try (InputStream in = files().open(pathOf(name));
        OutputStream out = Files.newOutputStream(folder.resolve(name))) {
      copy(in, out);
    }
  }

  private static void copy(InputStream in, OutputStream out) throws IOException {
    byte[] buffer = new byte[COPY_BYTES];
    for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
      Tasks.stopIfKilled();
      out.write(buffer, 0, count);
    }
  }

  public void rename(String from, String to) throws IOException {
    if (!files().rename(pathOf(from), pathOf(to))) {
      throw new IOException("cannot rename " + pathOf(from) + " to " + to);
    }
  }

  public void delete(String name) throws IOException {
    if (!files().delete(pathOf(name), true) && has(name)) {
      throw new IOException("cannot delete " + pathOf(name));
    }
  }

  @Override
  public String toString() {
    return path.toString();
  }
}
