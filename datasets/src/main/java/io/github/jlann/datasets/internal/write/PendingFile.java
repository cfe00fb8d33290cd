package io.github.jlann.datasets.internal.write;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.UUID;

/** A hidden file beside its target, which it replaces on {@link #commit} and otherwise never. */
public final class PendingFile implements Closeable {
  private final Path target;
  private final Path temporary;
  private final FileChannel channel;
  private final OutputStream stream;
  private final Thread cleanup = new Thread(this::deleteAtExit, "jlann-pending-file");

  private PendingFile(Path target) throws IOException {
    this.target = target;
    // Not createTempFile, whose owner-only permissions would pass to the target.
    temporary = target.resolveSibling(".jlann-" + UUID.randomUUID() + ".tmp");
    Runtime.getRuntime().addShutdownHook(cleanup);
    try {
      channel =
          FileChannel.open(temporary, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
    } catch (IOException e) {
      Runtime.getRuntime().removeShutdownHook(cleanup);
      throw e;
    }
    stream = new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16);
  }

  /** Starts a replacement for a regular file, or for the one that a link points to. */
  public static PendingFile create(Path target) throws IOException {
    if (!Files.exists(target)) {
      return new PendingFile(target);
    }
    if (!Files.isRegularFile(target)) {
      throw new IOException("it exists and is not a regular file");
    }
    return new PendingFile(target.toRealPath());
  }

  public OutputStream stream() {
    return stream;
  }

  /** Writes out what is buffered and returns the hidden file. */
  public Path flush() throws IOException {
    stream.flush();
    return temporary;
  }

  /** Overwrites the first bytes, for a header that counts what follows it. */
  void rewriteStart(ByteBuffer header) throws IOException {
    stream.flush();
    while (header.hasRemaining()) {
      channel.write(header, header.position());
    }
  }

  public void commit() throws IOException {
    stream.flush();
    channel.force(true);
    channel.close();
    if (Files.exists(target)
        && target.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      Files.setPosixFilePermissions(temporary, Files.getPosixFilePermissions(target));
    }
    Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
  }

  @Override
  public void close() throws IOException {
    try {
      channel.close();
    } finally {
      Files.deleteIfExists(temporary);
      try {
        Runtime.getRuntime().removeShutdownHook(cleanup);
      } catch (IllegalStateException ignored) {
        // The JVM is exiting, and the hook finds nothing left to delete.
      }
    }
  }

  private void deleteAtExit() {
    temporary.toFile().delete();
  }
}
