package io.github.jlann.store.internal;

import io.github.jlann.embed.Norm;
import io.github.jlann.embed.TransformType;
import io.github.jlann.embed.internal.transform.LinearMap;
import io.github.jlann.embed.internal.transform.TransformSpec;
import io.github.jlann.index.internal.Frame;
import io.github.jlann.index.internal.SharedMaps;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.store.DataInput;
import org.apache.lucene.store.DataOutput;

/**
 * A transform as a segment records it. The fingerprint shows whether its seed still gives the
 * matrix that the codes were made with; with any other, every search would be silently wrong.
 */
record StoredTransform(TransformSpec spec, List<Float> fingerprint) {
  private static final int SUMS = 4;

  /** Far above the rounding that differs between processors, relative to the image's length. */
  private static final double TOLERANCE = 1e-4;

  static StoredTransform of(TransformSpec spec, LinearMap map) {
    // The algorithm of java.util.Random is part of its specification.
    Random random = new Random(0);
    float[] vector = new float[spec.inputs()];
    for (int i = 0; i < vector.length; i++) {
      vector[i] = 1 + random.nextFloat();
      vector[i] *= random.nextBoolean() ? 1 : -1;
    }
    LinearMap.Block block = map.newBlock(1);
    block.load(0, vector);
    float[] image = new float[spec.outputs()];
    block.finish(1).getRow(0, image);
    double length = Math.max(Frame.length(image), Frame.length(vector) / Math.sqrt(image.length));
    List<Float> sums = new ArrayList<>();
    while (sums.size() < SUMS) {
      double sum = 0;
      for (float value : image) {
        sum += random.nextBoolean() ? value : -value;
      }
      sums.add((float) (sum / length));
    }
    return new StoredTransform(spec, List.copyOf(sums));
  }

  static StoredTransform read(DataInput in) throws IOException {
    TransformType type = StoredNames.parse(TransformType.class, in.readString());
    int inputs = in.readVInt();
    int outputs = in.readVInt();
    Norm norm = StoredNames.parse(Norm.class, in.readString());
    TransformSpec spec = new TransformSpec(type, inputs, outputs, norm, in.readLong());
    List<Float> sums = new ArrayList<>();
    while (sums.size() < SUMS) {
      sums.add(Float.intBitsToFloat(in.readInt()));
    }
    return new StoredTransform(spec, List.copyOf(sums));
  }

  void write(DataOutput out) throws IOException {
    out.writeString(StoredNames.of(spec.type()));
    out.writeVInt(spec.inputs());
    out.writeVInt(spec.outputs());
    out.writeString(StoredNames.of(spec.norm()));
    out.writeLong(spec.seed());
    for (float sum : fingerprint) {
      out.writeInt(Float.floatToIntBits(sum));
    }
  }

  /** Draws the matrix, and checks it against the fingerprint. */
  LinearMap regenerate(String file) throws CorruptIndexException {
    LinearMap map = SharedMaps.of(spec);
    List<Float> actual = of(spec, map).fingerprint;
    for (int i = 0; i < SUMS; i++) {
      if (!(Math.abs(actual.get(i) - fingerprint.get(i)) <= TOLERANCE)) {
        throw new CorruptIndexException(
            spec + " has the fingerprint " + actual + " here, but was stored with " + fingerprint,
            file);
      }
    }
    return map;
  }
}
