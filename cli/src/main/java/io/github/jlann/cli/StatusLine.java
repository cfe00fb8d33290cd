package io.github.jlann.cli;

import io.github.jlann.datasets.internal.io.Messages;
import io.github.jlann.eval.internal.Progress;
import java.io.PrintWriter;

/** Standard error: notes, and below them a progress bar if it is a terminal. */
final class StatusLine implements Progress, AutoCloseable {
  private static final int BAR = 30;
  private static final int MAX_STEP = 40;
  private static final String ERASE = "\r\033[K";

  private final PrintWriter err;
  private final boolean terminal;
  private String step = "";
  private int percent;

  StatusLine(PrintWriter err, boolean terminal) {
    this.err = err;
    this.terminal = terminal;
  }

  /** Java cannot tell whether standard error is a terminal, so the launcher says. */
  static StatusLine on(PrintWriter err) {
    return new StatusLine(err, Boolean.getBoolean("jlann.terminal"));
  }

  @Override
  public void report(String step, double share) {
    int percent = Double.isNaN(share) ? -1 : (int) (100 * Math.clamp(share, 0, 1));
    if (!terminal || (percent == this.percent && step.equals(this.step))) {
      return;
    }
    this.step = step;
    this.percent = percent;
    int filled = percent * BAR / 100;
    String bar =
        percent < 0
            ? "..."
            : " [" + "#".repeat(filled) + " ".repeat(BAR - filled) + "] " + percent + "%";
    err.print(ERASE + Messages.oneLine(step.substring(0, Math.min(step.length(), MAX_STEP))) + bar);
    err.flush();
  }

  void note(String note) {
    clear();
    err.println(Messages.oneLine(note));
    err.flush();
  }

  @Override
  public void close() {
    clear();
  }

  /** Takes the bar away, so that other output starts on a clean line. */
  void clear() {
    if (!step.isEmpty()) {
      step = "";
      err.print(ERASE);
      err.flush();
    }
  }
}
