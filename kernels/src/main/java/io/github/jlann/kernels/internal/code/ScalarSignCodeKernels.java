package io.github.jlann.kernels.internal.code;

import static io.github.jlann.kernels.internal.memory.Layouts.FLOAT;
import static io.github.jlann.kernels.internal.memory.Layouts.INT;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;

/** Making and scanning one-bit codes, without SIMD. */
final class ScalarSignCodeKernels implements SignCodeKernels {
  private static final long COLUMN_BYTES = (long) BLOCK * Integer.BYTES;

  @Override
  public void signs(float[] x, float[] centroid, int[] words, float[] sums) {
    Arrays.fill(words, 0);
    float norm = 0;
    float dot = 0;
    for (int i = 0; i < words.length * Integer.SIZE; i++) {
      float residual = x[i] - centroid[i];
      int positive = residual >= 0 ? 1 : 0;
      words[i / Integer.SIZE] |= positive << (i % Integer.SIZE);
      norm += Math.abs(residual);
      dot += (2 * positive - 1) * centroid[i];
    }
    sums[0] = norm;
    sums[1] = dot;
  }

  @Override
  public void roundToPlanes(float[] x, float scale, int[] planes, float[] sums) {
    Arrays.fill(planes, 0);
    float dot = 0;
    float squares = 0;
    for (int i = 0; i < planes.length / PLANES * Integer.SIZE; i++) {
      int number = Math.clamp((long) Math.rint(x[i] * scale + 7.5f), 0, 15);
      float level = number - 7.5f;
      dot += level * x[i];
      squares += level * level;
      for (int plane = 0; plane < PLANES; plane++) {
        planes[i / Integer.SIZE * PLANES + plane] |= (number >> plane & 1) << (i % Integer.SIZE);
      }
    }
    sums[0] = dot;
    sums[1] = squares;
  }

  @Override
  public void scanSigns(
      MemorySegment codes, long at, int blocks, SignScan scan, float[] out, int outAt) {
    int[] planes = scan.planes;
    int words = planes.length / PLANES;
    for (int i = 0; i < blocks * BLOCK; i++) {
      long first = at + i / BLOCK * SignScan.blockBytes(words) + (long) (i % BLOCK) * Integer.BYTES;
      int differing = 0;
      for (int w = 0; w < words; w++) {
        int code = codes.get(INT, first + w * COLUMN_BYTES);
        for (int plane = 0; plane < PLANES; plane++) {
          differing += Integer.bitCount(code ^ planes[PLANES * w + plane]) << plane;
        }
      }
      float factor = codes.get(FLOAT, first + words * COLUMN_BYTES);
      float column = codes.get(FLOAT, first + (words + scan.column) * COLUMN_BYTES);
      out[outAt + i] =
          scan.shift + scan.weight * column + factor * (scan.slope * differing + scan.intercept);
    }
  }

  @Override
  public void lookUpSigns(
      MemorySegment codes, long at, int blocks, SignLookup lookup, float[] out, int outAt) {
    byte[] tables = lookup.tables;
    int columns = tables.length / (2 * BLOCK);
    for (int i = 0; i < blocks * BLOCK; i++) {
      long block = at + (long) (i / BLOCK) * lookup.blockBytes;
      long first = block + SignLookup.placeOf(i % BLOCK);
      int sum = 0;
      for (int column = 0; column < columns; column++) {
        int signs = codes.get(ValueLayout.JAVA_BYTE, first + (long) column * BLOCK);
        int table = column * BLOCK;
        sum += tables[table + (signs & 15)] + tables[table + tables.length / 2 + (signs >> 4 & 15)];
      }
      long factorAt = block + (long) columns * BLOCK + (long) (i % BLOCK) * Float.BYTES;
      out[outAt + i] =
          lookup.shift
              + lookup.weight * codes.get(FLOAT, factorAt + lookup.column * COLUMN_BYTES)
              + codes.get(FLOAT, factorAt) * (lookup.slope * sum + lookup.intercept);
    }
  }

  @Override
  public boolean anyPrefixNear(MemorySegment codes, long at, int[] words, int differing) {
    boolean near = false;
    for (long code = at; code < at + COLUMN_BYTES; code += Integer.BYTES) {
      int count = 0;
      for (int w = 0; w < words.length; w++) {
        count += Integer.bitCount(codes.get(INT, code + w * COLUMN_BYTES) ^ words[w]);
      }
      near |= count <= differing;
    }
    return near;
  }

  @Override
  public boolean anyPrefixNearInBytes(MemorySegment codes, long at, int[] words, int differing) {
    boolean near = false;
    for (int code = 0; code < BLOCK; code++) {
      int count = 0;
      for (int column = 0; column < words.length * Integer.BYTES; column++) {
        byte bits = codes.get(ValueLayout.JAVA_BYTE, at + (long) column * BLOCK + code);
        count += Integer.bitCount((bits ^ (words[column / 4] >>> (column % 4 * Byte.SIZE))) & 0xff);
      }
      near |= count <= differing;
    }
    return near;
  }

  @Override
  public boolean prefersLookups() {
    return false;
  }

  @Override
  public float sumWhereSet(float[] x, MemorySegment words, long at) {
    float sum = 0;
    for (int w = 0; w < x.length / Integer.SIZE; w++) {
      int word = words.get(INT, at + (long) w * Integer.BYTES);
      for (int bit = 0; bit < Integer.SIZE; bit++) {
        sum += (word >>> bit & 1) * x[w * Integer.SIZE + bit];
      }
    }
    return sum;
  }
}
