package io.github.jlann.store.internal.folder;

import io.github.jlann.store.internal.folder.CopyTarget.Footer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.lucene.index.SegmentInfos;
import org.apache.lucene.store.Directory;
import org.jspecify.annotations.Nullable;

/** Copies a store's last commit, as it is, into a {@link CopyTarget}. */
public final class Backup {
  private final OpenCommit commit;
  private final CopyTarget target;

  private Backup(OpenCommit commit, CopyTarget target) {
    this.commit = commit;
    this.target = target;
  }

  /** Returns the number of bytes that were copied. */
  public static long run(StoreFolder source, StoreFolder target) throws IOException {
    CopyTarget.check(target, source);
    try (Directory from = source.openExisting();
        OpenCommit commit = OpenCommit.latest(source, from);
        CopyTarget to = CopyTarget.lock(target)) {
      return new Backup(commit, to).update();
    }
  }

  private long update() throws IOException {
    StoreFolder folder = target.folder();
    SegmentInfos earlier =
        folder.holdsIndex()
            ? folder.explaining(() -> SegmentInfos.readLatestCommit(target.directory()))
            : null;
    if (earlier != null) {
      checkSameStore(earlier);
    }
    List<String> missing = missingFiles(earlier);
    long bytes = 0;
    for (String file : missing) {
      if (file.equals(commit.infos().getSegmentsFileName())) {
        assert file.equals(missing.getLast()) : "a commit comes after its files";
        target.directory().syncMetaData();
      }
      target.copy(commit.input(file), file);
      bytes += commit.input(file).length();
    }
    target.directory().syncMetaData();
    target.deleteAllBut(commit.files().keySet());
    return bytes;
  }

  private void checkSameStore(SegmentInfos earlier) throws IOException {
    String id = StoreState.fromUserData(earlier.getUserData(), target.folder().path()).id();
    // Format version 1 has no id.
    if (!(id.isEmpty() ? commit.sharesAnIdWith(earlier) : id.equals(commit.state().id()))) {
      throw refusal(
          id.isEmpty()
              ? "holds a store of format version 1 that shares no segment with this one"
              : "holds another store");
    }
    if (earlier.getGeneration() > commit.infos().getGeneration()
        || UndoneCommits.contain(commit.infos().getUserData(), earlier.getGeneration())) {
      throw diverged();
    }
  }

  private List<String> missingFiles(@Nullable SegmentInfos earlier) throws IOException {
    Set<String> inUse = earlier == null ? Set.of() : Set.copyOf(earlier.files(true));
    List<String> missing = new ArrayList<>();
    for (String file : commit.files().keySet()) {
      Footer held = target.footerOf(file);
      if (!Footer.of(commit.input(file)).equals(held)) {
        // Names repeat when two copies of a store are written apart.
        if (held != null && inUse.contains(file)) {
          throw diverged();
        }
        missing.add(file);
      }
    }
    return missing;
  }

  private IOException diverged() {
    return refusal("holds commits that the store does not");
  }

  private IOException refusal(String reason) {
    return target.folder().refusal(reason + "; back up into an empty folder");
  }
}
