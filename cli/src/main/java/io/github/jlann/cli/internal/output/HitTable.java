package io.github.jlann.cli.internal.output;

import io.github.jlann.datasets.internal.io.Spreadsheets;
import io.github.jlann.store.Hit;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;

/** Writes hits as tab-separated values. No id can break a row, or run as a spreadsheet formula. */
public final class HitTable implements BiConsumer<String, List<Hit>> {
  private static final Pattern NEEDS_QUOTES = Pattern.compile("^\"|[\\t\\r\\n]");
  static final int FLUSH_CHARS = 1 << 15;

  private final PrintWriter out;
  private final boolean withScores;
  private final StringBuilder lines = new StringBuilder("query\trank\tid\tdistance");

  /** {@code withScores} adds the columns of a search with keywords. */
  public HitTable(PrintWriter out, boolean withScores) {
    this.out = out;
    this.withScores = withScores;
    lines.append(withScores ? "\tscore\tvector_rank\tkeyword_rank\tbm25\n" : "\n");
  }

  @Override
  public void accept(String query, List<Hit> hits) {
    String name = cell(query);
    int rank = 0;
    for (Hit hit : hits) {
      lines
          .append(name)
          .append('\t')
          .append(++rank)
          .append('\t')
          .append(cell(hit.id()))
          .append('\t')
          .append(hit.distance());
      if (withScores) {
        lines.append('\t').append((float) hit.score()).append('\t');
        hit.vectorRank().ifPresent(lines::append);
        lines.append('\t');
        hit.keywordRank().ifPresent(lines::append);
        lines.append('\t').append(hit.keywordScore());
      }
      lines.append('\n');
    }
    if (lines.length() > FLUSH_CHARS) {
      flush();
    }
  }

  /**
   * Nothing is written before this is called or many rows wait, so an early error leaves no header.
   */
  public void flush() {
    write(lines, out);
  }

  /**
   * Empties the lines. It throws once the output has failed, so that a closed pipe ends the work.
   */
  static void write(StringBuilder lines, PrintWriter out) {
    out.append(lines);
    lines.setLength(0);
    if (out.checkError()) {
      throw new UncheckedIOException(new IOException("the results could not be written"));
    }
  }

  /** Quotes only where it must, so that {@code cut} and {@code awk} see most ids as they are. */
  static String cell(String id) {
    String text = Spreadsheets.protect(id);
    return NEEDS_QUOTES.matcher(text).find() ? '"' + text.replace("\"", "\"\"") + '"' : text;
  }
}
