package io.github.jlann.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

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

/** A folder on any Hadoop file system, which can travel to executors. */
record HadoopFolder(Path path, SerializableConfiguration settings) implements Serializable {
  private static final int COPY_BYTES = 1 << 20;

  static HadoopFolder at(SparkSession spark, String location) throws IOException {
    return at(spark.sessionState().newHadoopConf(), location);
  }

  static HadoopFolder at(Configuration settings, String location) throws IOException {
    Path path = new Path(location);
    return new HadoopFolder(
        path.getFileSystem(settings).makeQualified(path), new SerializableConfiguration(settings));
  }

  /** Local files get no .crc beside them, which any later change by Lucene would falsify. */
  private FileSystem files() throws IOException {
    FileSystem files = path.getFileSystem(settings.value());
    return files instanceof LocalFileSystem local ? local.getRawFileSystem() : files;
  }

  private Path pathOf(String name) {
    return new Path(path, new Path(null, null, name));
  }

  HadoopFolder child(String name) {
    return new HadoopFolder(pathOf(name), settings);
  }

  boolean isLocal() {
    return "file".equals(path.toUri().getScheme());
  }

  java.nio.file.Path toLocal() {
    return java.nio.file.Path.of(path.toUri().getPath());
  }

  boolean has(String name) throws IOException {
    return files().exists(pathOf(name));
  }

  /** The names within; none if the folder is missing, and its own if it is a file. */
  List<String> names() throws IOException {
    try {
      return Arrays.stream(files().listStatus(path)).map(f -> f.getPath().getName()).toList();
    } catch (FileNotFoundException _) {
      return List.of();
    }
  }

  String read(String name) throws IOException {
    try (InputStream in = files().open(pathOf(name))) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  void write(String name, String text) throws IOException {
    try (OutputStream out = files().create(pathOf(name))) {
      out.write(text.getBytes(UTF_8));
    }
  }

  void upload(java.nio.file.Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file);
        OutputStream out = files().create(pathOf(file.getFileName().toString()))) {
      copy(in, out);
    }
  }

  void download(String name, java.nio.file.Path folder) throws IOException {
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

  void rename(String from, String to) throws IOException {
    if (!files().rename(pathOf(from), pathOf(to))) {
      throw new IOException("cannot rename " + pathOf(from) + " to " + to);
    }
  }

  void delete(String name) throws IOException {
    if (!files().delete(pathOf(name), true) && has(name)) {
      throw new IOException("cannot delete " + pathOf(name));
    }
  }

  @Override
  public String toString() {
    return path.toString();
  }
}
