package io.github.jlann.store;

import io.github.jlann.store.internal.folder.QueryCalibration;
import io.github.jlann.store.internal.folder.StoreFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.SegmentInfos;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FilterDirectory;
import org.apache.lucene.store.FilterIndexOutput;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexInput;
import org.apache.lucene.store.IndexOutput;
import org.apache.lucene.store.MMapDirectory;

/** A disk under one store that can fill up, fail, and lose what was not synced. */
final class FaultyDisk {
  enum Operation {
    CREATE,
    WRITE,
    CLOSE,
    OPEN,
    SYNC,
    RENAME,
    DELETE
  }

  /** Is told of each operation before it happens, and may block or throw. */
  @FunctionalInterface
  interface Fault {
    Fault NONE = (operation, file, context) -> {};

    void before(Operation operation, String file, IOContext context) throws IOException;
  }

  private static final int BYTES_PER_WRITE = 512;

  volatile Fault fault = Fault.NONE;

  /** If not, as under a quota, the store learns of a full disk only by a failed write. */
  volatile boolean reportsFreeSpace = true;

  private final Path path;
  private final Map<Path, AtomicLong> sizes = new ConcurrentHashMap<>();
  private final Set<Path> unsynced = ConcurrentHashMap.newKeySet();
  private final Map<Path, Path> unsyncedRenames = new ConcurrentHashMap<>();
  private final AtomicLong free = new AtomicLong(Long.MAX_VALUE / 2);

  FaultyDisk(Path path) {
    this.path = path;
  }

  /** Whether a file is written by a merge of segments. A load's merge has no estimated size. */
  static boolean isMerge(IOContext context) {
    return context.mergeInfo() != null && context.mergeInfo().estimatedMergeBytes() >= 0;
  }

  VectorStore open() throws IOException {
    return open(VectorStore.builder());
  }

  VectorStore open(VectorStoreBuilder builder) throws IOException {
    return builder
        .sketchDimension(32)
        .threads(1)
        .open(
            new StoreFolder(
                path, Wrapper::new, () -> reportsFreeSpace ? free.get() : Long.MAX_VALUE));
  }

  /** A folder on this disk. */
  Directory directory(Path folder) throws IOException {
    return new Wrapper(folder);
  }

  void setFree(long bytes) {
    free.set(bytes);
  }

  long used() {
    return sizes.values().stream().mapToLong(AtomicLong::get).sum();
  }

  /** The files that the last commit does not need. */
  Set<String> leftovers() throws IOException {
    try (Directory directory = new MMapDirectory(path)) {
      Set<String> files = new TreeSet<>(List.of(directory.listAll()));
      SegmentInfos commit = SegmentInfos.readLatestCommit(directory);
      files.removeAll(commit.files(true));
      QueryCalibration.fileIn(commit.getUserData()).ifPresent(files::remove);
      files.remove(IndexWriter.WRITE_LOCK_NAME);
      return files;
    }
  }

  /** Does to the files of a closed store what a power cut may. */
  void loseUnsyncedWrites(Random random) throws IOException {
    for (Map.Entry<Path, Path> rename : unsyncedRenames.entrySet()) {
      if (Files.exists(rename.getValue()) && random.nextBoolean()) {
        Files.move(rename.getValue(), rename.getKey(), StandardCopyOption.REPLACE_EXISTING);
      }
    }
    for (Path file : new TreeSet<>(unsynced)) {
      if (Files.exists(file)) {
        byte[] bytes = Files.readAllBytes(file);
        Files.delete(file);
        switch (random.nextInt(3)) {
          case 0 -> Files.write(file, Arrays.copyOf(bytes, random.nextInt(bytes.length + 1)));
          case 1 -> Files.write(file, new byte[bytes.length]);
          default -> forget(file);
        }
      }
    }
    unsynced.clear();
    unsyncedRenames.clear();
  }

  private void forget(Path file) {
    unsynced.remove(file);
    AtomicLong size = sizes.remove(file);
    if (size != null) {
      free.addAndGet(size.get());
    }
  }

  private final class Wrapper extends FilterDirectory {
    private final Path folder;

    Wrapper(Path folder) throws IOException {
      super(new MMapDirectory(folder));
      this.folder = folder;
    }

    @Override
    public IndexOutput createOutput(String name, IOContext context) throws IOException {
      fault.before(Operation.CREATE, name, context);
      return new Output(folder, in.createOutput(name, context), context);
    }

    @Override
    public IndexOutput createTempOutput(String prefix, String suffix, IOContext context)
        throws IOException {
      fault.before(Operation.CREATE, prefix, context);
      return new Output(folder, in.createTempOutput(prefix, suffix, context), context);
    }

    @Override
    public IndexInput openInput(String name, IOContext context) throws IOException {
      fault.before(Operation.OPEN, name, context);
      return in.openInput(name, context);
    }

    @Override
    public void deleteFile(String name) throws IOException {
      fault.before(Operation.DELETE, name, IOContext.DEFAULT);
      in.deleteFile(name);
      forget(folder.resolve(name));
    }

    @Override
    public void sync(Collection<String> names) throws IOException {
      fault.before(Operation.SYNC, "", IOContext.DEFAULT);
      names.forEach(name -> unsynced.remove(folder.resolve(name)));
    }

    @Override
    public void syncMetaData() throws IOException {
      fault.before(Operation.SYNC, "", IOContext.DEFAULT);
      unsyncedRenames.clear();
    }

    @Override
    public void rename(String source, String target) throws IOException {
      fault.before(Operation.RENAME, source, IOContext.DEFAULT);
      in.rename(source, target);
      Path from = folder.resolve(source);
      Path to = folder.resolve(target);
      unsyncedRenames.put(from, to);
      sizes.put(to, Objects.requireNonNull(sizes.remove(from)));
      if (unsynced.remove(from)) {
        unsynced.add(to);
      }
    }
  }

  private final class Output extends FilterIndexOutput {
    private final IOContext context;
    private final AtomicLong size = new AtomicLong();

    Output(Path folder, IndexOutput out, IOContext context) {
      super(out.toString(), out.getName(), out);
      this.context = context;
      sizes.put(folder.resolve(getName()), size);
      unsynced.add(folder.resolve(getName()));
    }

    private void grow(int bytes) throws IOException {
      if (size.get() / BYTES_PER_WRITE != (size.get() + bytes) / BYTES_PER_WRITE) {
        fault.before(Operation.WRITE, getName(), context);
      }
      if (free.getAndUpdate(left -> left < bytes ? left : left - bytes) < bytes) {
        throw new IOException("No space left on device");
      }
      size.addAndGet(bytes);
    }

    @Override
    public void writeByte(byte value) throws IOException {
      grow(1);
      out.writeByte(value);
    }

    @Override
    public void writeBytes(byte[] bytes, int offset, int length) throws IOException {
      grow(length);
      out.writeBytes(bytes, offset, length);
    }

    @Override
    public void close() throws IOException {
      out.close();
      fault.before(Operation.CLOSE, getName(), context);
    }
  }
}
