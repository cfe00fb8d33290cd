package io.github.jlann.store.internal.codec;

import io.github.jlann.embed.internal.product.LinearMap;
import io.github.jlann.index.internal.rows.RawRows;
import io.github.jlann.kernels.internal.memory.Allocator;
import io.github.jlann.query.internal.CalibratedSegment;
import io.github.jlann.store.internal.codec.rows.RowsReader;
import io.github.jlann.store.internal.knn.FieldLeaf;
import io.github.jlann.store.internal.knn.FieldState;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.KnnVectorValues;
import org.apache.lucene.index.SegmentReadState;
import org.apache.lucene.index.VectorEncoding;
import org.apache.lucene.search.AcceptDocs;
import org.apache.lucene.store.IndexInput;
import org.jspecify.annotations.Nullable;

/** One vector field of an open segment. */
final class StoredField {
  private final FieldInfo info;
  private final FieldEntry entry;
  private final List<LinearMap> maps = new ArrayList<>();
  private final int maxDoc;
  private final FieldState shared;
  private final RowsReader raw;
  private final IndexInput data;
  private final Allocator copies;
  private volatile @Nullable CalibratedSegment segment;

  StoredField(
      FieldInfo info,
      FieldEntry entry,
      SegmentReadState state,
      RowsReader raw,
      IndexInput data,
      Allocator copies)
      throws IOException {
    this.info = info;
    this.entry = entry;
    this.raw = raw;
    this.data = data;
    this.copies = copies;
    maxDoc = state.segmentInfo.maxDoc();
    shared = FieldState.of(state.segmentInfo.dir, info.name);
    for (StoredTransform transform : entry.transforms()) {
      maps.add(transform.regenerate(FormatFiles.META.nameIn(state)));
    }
  }

  /** The field, if its vectors have this encoding. */
  FieldInfo encodedAs(VectorEncoding encoding) {
    if (encoding != info.getVectorEncoding()) {
      throw new IllegalArgumentException(
          "field=\""
              + info.name
              + "\" is encoded as "
              + info.getVectorEncoding()
              + ", not "
              + encoding);
    }
    return info;
  }

  long dataBytes() {
    return entry.dataBytes();
  }

  /** The rows alone, which need no decoding. */
  RawRows rows() throws IOException {
    return raw.rows(info);
  }

  /** Decoded on first use, because a directory that does not map has to copy the codes. */
  CalibratedSegment segment() throws IOException {
    CalibratedSegment decoded = segment;
    return decoded == null ? decode() : decoded;
  }

  private synchronized CalibratedSegment decode() throws IOException {
    CalibratedSegment decoded = segment;
    if (decoded == null) {
      decoded =
          new SegmentDecoder(entry, maps, data, copies)
              .decode(raw.rows(info), () -> raw.input(info));
      segment = decoded;
    }
    return decoded;
  }

  /** The accepted vectors, for one search. */
  FieldLeaf leaf(VectorEncoding encoding, AcceptDocs accepted) throws IOException {
    KnnVectorValues sparse = segment().segment().raw().count() == maxDoc ? null : raw.values(info);
    return FieldLeaf.of(encodedAs(encoding), segment(), sparse, accepted, shared);
  }
}
