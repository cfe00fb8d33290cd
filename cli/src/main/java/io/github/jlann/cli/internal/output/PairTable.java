package io.github.jlann.cli.internal.output;

import java.io.PrintWriter;

/** Writes pairs, or the members of clusters, with ids as safe as those of a {@link HitTable}. */
public final class PairTable {
  private final PrintWriter out;
  private final Runnable beforeWriting;
  private final StringBuilder lines = new StringBuilder();

  /** {@code beforeWriting} can take a progress bar out of the way. */
  public PairTable(PrintWriter out, boolean clusters, Runnable beforeWriting) {
    this.out = out;
    this.beforeWriting = beforeWriting;
    lines.append(clusters ? "id\tcluster\n" : "first\tsecond\tdistance\n");
  }

  public void pair(String first, String second, float distance) {
    appendIds(first, second).append('\t').append(distance);
    endLine();
  }

  public void member(String id, String cluster) {
    appendIds(id, cluster);
    endLine();
  }

  private StringBuilder appendIds(String first, String second) {
    return lines.append(HitTable.cell(first)).append('\t').append(HitTable.cell(second));
  }

  private void endLine() {
    if (lines.append('\n').length() > HitTable.FLUSH_CHARS) {
      flush();
    }
  }

  /** As {@link HitTable#flush}. */
  public void flush() {
    beforeWriting.run();
    HitTable.write(lines, out);
  }
}
