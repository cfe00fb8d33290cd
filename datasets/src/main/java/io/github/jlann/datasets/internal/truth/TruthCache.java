package io.github.jlann.datasets.internal.truth;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.jlann.datasets.internal.write.PendingFile;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import org.jspecify.annotations.Nullable;

/** A cached ground truth: its row numbers as big-endian ints, then their CRC-32 as a long. */
public final class TruthCache {
  private TruthCache() {}

  /**
   * Returns what {@link GroundTruth#compute} does, and keeps it in the folder under a hash of all
   * the other arguments. A damaged entry is computed again.
   */
  public static int[][] neighbors(
      float[][] base, float[][] queries, int k, Distance distance, Path folder) throws IOException {
    int depth = Math.min(k, base.length);
    Path entry = folder.resolve(fileName(base, queries, depth, distance));
    int[][] neighbors = read(entry, queries.length, depth);
    if (neighbors == null) {
      Files.createDirectories(folder);
      // A folder that cannot be written should fail before the scan, not after it.
      try (PendingFile file = PendingFile.create(entry)) {
        neighbors = GroundTruth.compute(base, queries, k, distance);
        write(file, neighbors);
      }
    }
    return neighbors;
  }

  private static String fileName(float[][] base, float[][] queries, int k, Distance distance) {
    MessageDigest digest;
    try {
      digest = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every JDK has SHA-256", e);
    }
    int dimension = base.length == 0 ? 0 : base[0].length;
    digest.update(
        (distance + " " + k + " " + base.length + " " + queries.length + " " + dimension + " ")
            .getBytes(UTF_8));
    if (dimension > 0) {
      ByteBuffer bytes = ByteBuffer.allocate(dimension * Float.BYTES).order(LITTLE_ENDIAN);
      Stream.concat(Arrays.stream(base), Arrays.stream(queries))
          .forEachOrdered(
              vector -> {
                bytes.clear().asFloatBuffer().put(vector);
                digest.update(bytes);
              });
    }
    return "truth-v1-" + HexFormat.of().formatHex(digest.digest(), 0, 16) + ".bin";
  }

  /** Returns the entry, or null if it is absent or damaged. */
  private static int @Nullable [][] read(Path entry, int queries, int k) throws IOException {
    if (!Files.isRegularFile(entry)
        || Files.size(entry) != (long) queries * k * Integer.BYTES + Long.BYTES) {
      return null;
    }
    CRC32 checksum = new CRC32();
    try (var in =
        new DataInputStream(
            new CheckedInputStream(
                new BufferedInputStream(Files.newInputStream(entry)), checksum))) {
      int[][] neighbors = new int[queries][k];
      for (int[] rows : neighbors) {
        for (int i = 0; i < k; i++) {
          rows[i] = in.readInt();
        }
      }
      long actual = checksum.getValue();
      return in.readLong() == actual ? neighbors : null;
    }
  }

  private static void write(PendingFile file, int[][] neighbors) throws IOException {
    CRC32 checksum = new CRC32();
    var out = new DataOutputStream(new CheckedOutputStream(file.stream(), checksum));
    for (int[] rows : neighbors) {
      for (int row : rows) {
        out.writeInt(row);
      }
    }
    out.writeLong(checksum.getValue());
    file.commit();
  }
}
