package io.github.jlann.store.internal.codec;

import io.github.jlann.store.internal.codec.io.AdvisedInput;
import java.io.IOException;
import org.apache.lucene.codecs.CodecUtil;
import org.apache.lucene.index.IndexFileNames;
import org.apache.lucene.index.SegmentReadState;
import org.apache.lucene.index.SegmentWriteState;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexInput;
import org.apache.lucene.store.IndexOutput;
import org.apache.lucene.util.IOUtils;

/** The files of the format; {@code JlannVectorsFormat} lists their bytes. */
enum FormatFiles {
  META("JlannVectorsFormatMeta", "jlm"),
  DATA("JlannVectorsFormatData", "jld"),
  ROWS("JlannVectorsFormatRows", "vec");

  static final int VERSION_START = 1;

  /** Adds typed rows, the layout, the graph and the work of each operating point. */
  static final int VERSION_GRAPH = 2;

  /** Orders a node's edges so that a brief walk can do with the first. */
  static final int VERSION_LEADING_EDGES = 3;

  static final int VERSION_CURRENT = VERSION_LEADING_EDGES;
  static final int END_OF_FIELDS = -1;

  private final String codec;
  final String extension;

  FormatFiles(String codec, String extension) {
    this.codec = codec;
    this.extension = extension;
  }

  String nameIn(SegmentReadState state) {
    return IndexFileNames.segmentFileName(state.segmentInfo.name, state.segmentSuffix, extension);
  }

  /** Creates the file, with its header. */
  IndexOutput create(SegmentWriteState state) throws IOException {
    IndexOutput out =
        state.directory.createOutput(
            IndexFileNames.segmentFileName(state.segmentInfo.name, state.segmentSuffix, extension),
            state.context);
    try {
      CodecUtil.writeIndexHeader(
          out, codec, VERSION_CURRENT, state.segmentInfo.getId(), state.segmentSuffix);
      return out;
    } catch (Throwable t) {
      IOUtils.closeWhileSuppressingExceptions(t, out);
      throw t;
    }
  }

  /** Opens the file, and checks its header and the form of its footer. */
  AdvisedInput open(SegmentReadState state, IOContext context) throws IOException {
    IndexInput in = state.directory.openInput(nameIn(state), context);
    try {
      checkHeader(in, state);
      CodecUtil.retrieveChecksum(in);
      return new AdvisedInput(in, context);
    } catch (Throwable t) {
      IOUtils.closeWhileSuppressingExceptions(t, in);
      throw t;
    }
  }

  /** Returns the version. */
  int checkHeader(IndexInput in, SegmentReadState state) throws IOException {
    return CodecUtil.checkIndexHeader(
        in, codec, VERSION_START, VERSION_CURRENT, state.segmentInfo.getId(), state.segmentSuffix);
  }
}
