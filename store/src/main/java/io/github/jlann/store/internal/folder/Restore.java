package io.github.jlann.store.internal.folder;

import io.github.jlann.store.internal.folder.CopyTarget.Footer;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.lucene.codecs.CodecUtil;
import org.apache.lucene.index.IndexFileNames;
import org.apache.lucene.index.SegmentCommitInfo;
import org.apache.lucene.index.SegmentInfo;
import org.apache.lucene.index.SegmentInfos;
import org.apache.lucene.store.Directory;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * Makes a backup's commit the next one of a {@link CopyTarget}, whose own may be damaged.
 *
 * <p>No file of a segment is ever replaced, as the folder's commit must hold until the last step,
 * and its readers know segments by name. Where the folder has other bytes under a name, the whole
 * segment is copied under a new one.
 */
public final class Restore {
  private static final Pattern SEGMENT_NUMBER = Pattern.compile("_([0-9a-z]{1,12})[._].*");
  private static final Pattern GENERATION =
      Pattern.compile("(?:pending_)?segments_([0-9a-z]{1,12})");

  private final OpenCommit backup;
  private final CopyTarget target;
  private final List<String> added = new ArrayList<>();

  private Restore(OpenCommit backup, CopyTarget target) {
    this.backup = backup;
    this.target = target;
  }

  public static void run(StoreFolder backup, StoreFolder target) throws IOException {
    CopyTarget.check(target, backup);
    try (Directory from = backup.openExisting();
        OpenCommit commit = OpenCommit.latest(backup, from)) {
      for (String file : commit.files().keySet()) {
        backup.explaining(() -> CodecUtil.checksumEntireFile(commit.input(file)));
      }
      try (CopyTarget to = CopyTarget.lock(target)) {
        new Restore(commit, to).replace();
      }
    }
  }

  private void replace() throws IOException {
    SegmentInfos next = emptySuccessor(target.folder().explaining(this::readableCommit));
    long generation = next.getGeneration() + 1;
    Set<String> kept = new HashSet<>();
    try {
      for (SegmentCommitInfo segment : backup.infos()) {
        next.add(copy(segment, fits(segment) ? segment.info.name : newName(next)));
      }
      Optional<String> sample = QueryCalibration.fileIn(next.getUserData());
      if (sample.isPresent() && !holds(sample.get())) {
        copy(sample.get(), sample.get());
      }
      sample.ifPresent(kept::add);
      target.lock().ensureValid();
      next.commit(target.directory());
    } catch (Throwable t) {
      IOUtils.closeWhileSuppressingExceptions(t, () -> deleteAddedUnless(generation));
      throw t;
    }
    kept.addAll(next.files(true));
    target.deleteAllBut(kept);
  }

  /** A commit that has thrown may have happened all the same, so this asks the disk. */
  private void deleteAddedUnless(long committed) throws IOException {
    target.directory().syncMetaData();
    if (SegmentInfos.getLastCommitGeneration(target.directory()) < committed) {
      IOUtils.deleteFilesIgnoringExceptions(target.directory(), added);
    }
  }

  /** The folder's last commit, or null if it has none or that is damaged. */
  private @Nullable SegmentInfos readableCommit() throws IOException {
    if (!target.folder().holdsIndex()) {
      return null;
    }
    try {
      return SegmentInfos.readLatestCommit(target.directory());
    } catch (IOException | RuntimeException e) {
      // Damage can look like a newer format, which must be left alone. The checksums tell.
      for (String file : target.present()) {
        if ((StoreFolder.isCommit(file) || file.endsWith(".si")) && !target.isSound(file)) {
          return null;
        }
      }
      if (e.getCause() instanceof NoSuchFileException) {
        return null;
      }
      throw e;
    }
  }

  /** A commit that comes after the folder's and the backup's, and repeats no name of either. */
  private SegmentInfos emptySuccessor(@Nullable SegmentInfos current) throws IOException {
    SegmentInfos next = backup.infos().clone();
    next.clear();
    if (target.folder().holdsIndex()) {
      checkSameStore(current);
    }
    if (current != null) {
      next.counter = Math.max(next.counter, current.counter);
      next.version = Math.max(next.version, current.version);
    }
    next.counter = Math.max(next.counter, highest(SEGMENT_NUMBER) + 1);
    next.setNextWriteGeneration(Math.max(next.getGeneration(), highest(GENERATION)));
    long firstUndone = backup.infos().getGeneration() + 1;
    next.setUserData(
        UndoneCommits.plus(next.getUserData(), firstUndone, next.getGeneration()), true);
    return next;
  }

  /** {@code current} is null if the folder's commit is damaged. */
  private void checkSameStore(@Nullable SegmentInfos current) throws IOException {
    if (current != null) {
      // This refuses another kind of index, and a newer release's store.
      StoreState.fromUserData(current.getUserData(), target.folder().path());
    }
    boolean hasNothingToLose = current != null && current.size() == 0;
    if (!hasNothingToLose && !mentionsId() && !sharesASegment()) {
      throw target
          .folder()
          .refusal("holds another store, as far as can be told; restore into an empty folder");
    }
  }

  /** Lucene cannot read a damaged commit, but the store's random id is there as plain text. */
  private boolean mentionsId() throws IOException {
    String id = backup.state().id();
    String commit = SegmentInfos.getLastCommitSegmentsFileName(target.directory());
    byte[] bytes = Files.readAllBytes(target.folder().path().resolve(commit));
    return !id.isEmpty() && new String(bytes, StandardCharsets.ISO_8859_1).contains(id);
  }

  /** Format version 1 has no id, and damage may have hit it. */
  private boolean sharesASegment() throws IOException {
    Set<Footer> own = new HashSet<>();
    for (SegmentCommitInfo segment : backup.infos()) {
      own.add(Footer.of(backup.input(segment.info.name + ".si")));
    }
    for (String file : target.present()) {
      if (file.endsWith(".si") && own.contains(target.footerOf(file))) {
        return true;
      }
    }
    return false;
  }

  private long highest(Pattern numbered) {
    return target.present().stream()
        .map(numbered::matcher)
        .filter(Matcher::matches)
        .filter(name -> !name.group().equals(CopyTarget.PARTIAL))
        .mapToLong(name -> Long.parseLong(name.group(1), Character.MAX_RADIX))
        .max()
        .orElse(-1);
  }

  private static String newName(SegmentInfos commit) {
    return "_" + Long.toString(commit.counter++, Character.MAX_RADIX);
  }

  /** Whether a segment can keep its name. */
  private boolean fits(SegmentCommitInfo segment) throws IOException {
    for (String file : segment.files()) {
      if (target.present().contains(file) && !holds(file)) {
        return false;
      }
    }
    return true;
  }

  private boolean holds(String file) throws IOException {
    return Footer.of(backup.input(file)).equals(target.footerOf(file)) && target.isSound(file);
  }

  /** A segment's files do not depend on its name, and it keeps its id. */
  private SegmentCommitInfo copy(SegmentCommitInfo segment, String name) throws IOException {
    for (String file : segment.files()) {
      String renamed = name + IndexFileNames.stripSegmentName(file);
      if (!target.present().contains(renamed)) {
        copy(file, renamed);
      }
    }
    SegmentInfo old = segment.info;
    SegmentInfo info =
        new SegmentInfo(
            target.directory(),
            old.getVersion(),
            old.getMinVersion(),
            name,
            old.maxDoc(),
            old.getUseCompoundFile(),
            old.getHasBlocks(),
            old.getCodec(),
            old.getDiagnostics(),
            old.getId(),
            old.getAttributes(),
            old.getIndexSort());
    info.setFiles(old.files());
    assert !segment.hasFieldUpdates() : "a store never updates doc values";
    return new SegmentCommitInfo(
        info,
        segment.getDelCount(),
        segment.getSoftDelCount(),
        segment.getDelGen(),
        segment.getFieldInfosGen(),
        segment.getDocValuesGen(),
        segment.getId());
  }

  private void copy(String file, String name) throws IOException {
    target.copy(backup.input(file), name);
    if (!target.present().contains(name)) {
      added.add(name);
    }
  }
}
