package io.github.jlann.datasets.internal;

import io.github.jlann.datasets.internal.array.BareMatrixFile;
import io.github.jlann.datasets.internal.array.FaissFile;
import io.github.jlann.datasets.internal.array.Hdf5File;
import io.github.jlann.datasets.internal.array.IdxFile;
import io.github.jlann.datasets.internal.array.NpyFile;
import io.github.jlann.datasets.internal.array.NpyHeader;
import io.github.jlann.datasets.internal.array.NpzFile;
import io.github.jlann.datasets.internal.array.SafetensorsFile;
import io.github.jlann.datasets.internal.arrow.ArrowTable;
import io.github.jlann.datasets.internal.io.Input;
import io.github.jlann.datasets.internal.io.RowSource;
import io.github.jlann.datasets.internal.io.Text;
import io.github.jlann.datasets.internal.json.JsonFile;
import io.github.jlann.datasets.internal.parquet.ParquetTable;
import io.github.jlann.datasets.internal.sparse.MatrixMarketRows;
import io.github.jlann.datasets.internal.sparse.SvmlightRows;
import io.github.jlann.datasets.internal.table.TableRows;
import io.github.jlann.datasets.internal.text.TextFile;
import io.github.jlann.datasets.internal.text.Word2VecBinaryRows;
import java.io.IOException;
import java.util.List;

/** Picks a reader: by magic number, then by structure, and only then by the file's name. */
final class Formats {
  private record Foreign(String magic, String advice) {}

  private static final String PICKLE =
      "a Python pickle, which could run code when read; save the vectors with numpy.save";

  private static final List<Foreign> FOREIGN =
      List.of(
          new Foreign(
              "\u00ba\u0016O/", "a fastText model, not a list of vectors; use its .vec file"),
          new Foreign("\u0080\u0002\u008a\n", PICKLE),
          new Foreign("\u0080\u0004\u0095", PICKLE),
          new Foreign("\u0080\u0005\u0095", PICKLE),
          new Foreign("\u00fd7zXZ", "compressed with xz; decompress it first"),
          new Foreign("FEA1\0\0\0\0", "Feather version 1; save it as version 2, or as Parquet"),
          new Foreign("SQLite format 3", "an SQLite database; export the table as CSV"),
          new Foreign("\u00d0\u00cf\u0011\u00e0", "an Office document; save the sheet as CSV"),
          new Foreign(
              "version https://git-lfs", "a Git LFS pointer; fetch the data with git lfs pull"));

  private Formats() {}

  static RowSource open(Input input) throws IOException {
    if (input.head().length == 0) {
      throw input.bad("the file is empty");
    }
    for (Foreign foreign : FOREIGN) {
      if (input.startsWith(foreign.magic())) {
        throw input.bad("byte 0: this is " + foreign.advice());
      }
    }
    if (input.startsWith(NpyHeader.MAGIC)) {
      return NpyFile.open(input);
    }
    if (input.startsWith("PK\u0003\u0004")) {
      return NpzFile.open(input);
    }
    if (Hdf5File.matches(input)) {
      return Hdf5File.open(input);
    }
    if (input.startsWith("PAR1")) {
      return new TableRows(input, new ParquetTable(input));
    }
    if (ArrowTable.matches(input)) {
      return new TableRows(input, new ArrowTable(input));
    }
    if (Word2VecBinaryRows.matches(input)) {
      return new Word2VecBinaryRows(input);
    }
    if (Text.matches(input)) {
      if (JsonFile.matches(input)) {
        return new TableRows(input, JsonFile.open(input));
      }
      if (MatrixMarketRows.matches(input)) {
        return MatrixMarketRows.open(input);
      }
      if (SvmlightRows.matches(input)) {
        return SvmlightRows.open(input);
      }
      JsonFile.checkNotBelowText(input);
      return TextFile.open(input);
    }
    if (FaissFile.matches(input)) {
      return FaissFile.open(input);
    }
    if (SafetensorsFile.matches(input)) {
      return SafetensorsFile.open(input);
    }
    if (IdxFile.matches(input)) {
      return IdxFile.open(input);
    }
    return BareMatrixFile.open(input);
  }
}
