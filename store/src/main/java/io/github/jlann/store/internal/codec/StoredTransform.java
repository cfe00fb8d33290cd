package io.github.jlann.store.internal.codec;

import io.github.jlann.embed.Norm;
import io.github.jlann.embed.TransformType;
import io.github.jlann.embed.internal.product.LinearMap;
import io.github.jlann.embed.internal.transform.Fingerprint;
import io.github.jlann.embed.internal.transform.TransformSpec;
import io.github.jlann.index.internal.sketch.SharedMaps;
import io.github.jlann.store.internal.codec.io.StoredNames;
import java.io.IOException;
import java.util.function.UnaryOperator;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.store.DataInput;
import org.apache.lucene.store.DataOutput;

/**
 * A transform as a segment records it. The fingerprint shows whether its seed still gives the
 * matrix that the codes were made with; with any other, every search would be silently wrong.
 */
record StoredTransform(TransformSpec spec, Fingerprint fingerprint) {
  static StoredTransform of(TransformSpec spec, LinearMap map) {
    LinearMap.Block block = map.newBlock(1);
    UnaryOperator<float[]> apply =
        vector -> {
          float[] image = new float[spec.outputs()];
          block.load(0, vector);
          block.finish(1).getRow(0, image);
          return image;
        };
    return new StoredTransform(spec, Fingerprint.of("segment", spec.inputs(), spec.norm(), apply));
  }

  static StoredTransform read(DataInput in) throws IOException {
    TransformType type = StoredNames.parse(TransformType.class, in.readString());
    int inputs = in.readVInt();
    int outputs = in.readVInt();
    Norm norm = StoredNames.parse(Norm.class, in.readString());
    TransformSpec spec = new TransformSpec(type, inputs, outputs, norm, in.readLong());
    return new StoredTransform(spec, new Fingerprint(in.readLong()));
  }

  void write(DataOutput out) throws IOException {
    out.writeString(StoredNames.of(spec.type()));
    out.writeVInt(spec.inputs());
    out.writeVInt(spec.outputs());
    out.writeString(StoredNames.of(spec.norm()));
    out.writeLong(spec.seed());
    out.writeLong(fingerprint.bits());
  }

  /** Draws the matrix, and checks it against the fingerprint. */
  LinearMap regenerate(String file) throws CorruptIndexException {
    LinearMap map = SharedMaps.of(spec);
    Fingerprint actual = of(spec, map).fingerprint;
    if (!actual.matches(fingerprint)) {
      throw new CorruptIndexException(
          spec + " has the fingerprint " + actual + " here, but was stored with " + fingerprint,
          file);
    }
    return map;
  }
}
