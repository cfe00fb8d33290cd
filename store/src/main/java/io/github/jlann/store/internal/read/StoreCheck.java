package io.github.jlann.store.internal.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.jlann.store.internal.folder.QueryCalibration;
import io.github.jlann.store.internal.folder.StoreFolder;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.lucene.codecs.CodecUtil;
import org.apache.lucene.index.CheckIndex;
import org.apache.lucene.index.CodecReader;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.index.SegmentInfos;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexInput;

/** Looks for damage in the last commit of a store. */
public final class StoreCheck {
  private StoreCheck() {}

  public static List<String> run(StoreFolder folder) throws IOException {
    try (Directory directory = folder.openExisting()) {
      List<String> problems = checkFiles(directory);
      if (!problems.isEmpty()) {
        return problems;
      }
      try (Views views = Views.ofCommits(folder, any -> {})) {
        View view = views.acquire();
        try {
          for (StoredLeaf leaf : view.leaves()) {
            checkStructure(leaf, problems);
          }
        } finally {
          views.release(view);
        }
      }
      return List.copyOf(problems);
    }
  }

  /** Starts again if a writer commits meanwhile, as it may have deleted files. */
  private static List<String> checkFiles(Directory directory) throws IOException {
    while (true) {
      String commit = SegmentInfos.getLastCommitSegmentsFileName(directory);
      List<String> problems = new ArrayList<>();
      for (String file : filesOf(commit, directory, problems)) {
        checkFile(directory, file, problems);
      }
      if (problems.isEmpty()
          || commit.equals(SegmentInfos.getLastCommitSegmentsFileName(directory))) {
        return problems;
      }
    }
  }

  private static Collection<String> filesOf(
      String commit, Directory directory, List<String> problems) throws IOException {
    checkFile(directory, commit, problems);
    if (!problems.isEmpty()) {
      return List.of();
    }
    try {
      SegmentInfos segments = SegmentInfos.readCommit(directory, commit);
      Collection<String> files = new TreeSet<>(segments.files(false));
      QueryCalibration.fileIn(segments.getUserData()).ifPresent(files::add);
      return files;
    } catch (IOException | IllegalArgumentException e) {
      // The list of files is itself in the segments' info files.
      for (String file : directory.listAll()) {
        if (file.endsWith(".si")) {
          checkFile(directory, file, problems);
        }
      }
      if (problems.isEmpty() && e.getCause() instanceof NoSuchFileException missing) {
        problems.add(Path.of(missing.getFile()).getFileName() + ": is missing");
      }
      return List.of(); // With sound files, opening the store will say what else is wrong.
    }
  }

  private static void checkFile(Directory directory, String file, List<String> problems)
      throws IOException {
    try (IndexInput in = directory.openInput(file, IOContext.READONCE)) {
      CodecUtil.checksumEntireFile(in);
    } catch (NoSuchFileException | FileNotFoundException e) {
      problems.add(file + ": is missing");
    } catch (CorruptIndexException e) {
      problems.add(file + ": is damaged or cut short: " + e.getOriginalMessage());
    }
  }

  /**
   * Lucene's own tests of a segment, which unlike a whole {@link CheckIndex} need no write lock.
   */
  private static void checkStructure(StoredLeaf leaf, List<String> problems) throws IOException {
    CodecReader reader = leaf.reader();
    PrintStream quiet = new PrintStream(OutputStream.nullOutputStream(), false, UTF_8);
    Stream.of(
            CheckIndex.testLiveDocs(reader, quiet, false).error,
            CheckIndex.testFieldInfos(reader, quiet, false).error,
            CheckIndex.testFieldNorms(reader, quiet, false).error,
            CheckIndex.testPostings(reader, quiet).error,
            CheckIndex.testDocValues(reader, quiet, false).error,
            CheckIndex.testPoints(reader, quiet, false).error,
            CheckIndex.testVectors(reader, quiet, false).error)
        .filter(Objects::nonNull)
        .forEach(error -> problems.add("segment " + leaf.reader().getSegmentName() + ": " + error));
  }
}
