package io.github.jlann.store.internal.merge;

import java.io.IOException;
import org.apache.lucene.codecs.Codec;
import org.apache.lucene.codecs.FieldsConsumer;
import org.apache.lucene.codecs.FieldsProducer;
import org.apache.lucene.codecs.FilterCodec;
import org.apache.lucene.codecs.NormsProducer;
import org.apache.lucene.codecs.PostingsFormat;
import org.apache.lucene.index.Fields;
import org.apache.lucene.index.SegmentReadState;
import org.apache.lucene.index.SegmentWriteState;

/**
 * A codec that writes the same bytes as another, but merges postings in time linear in the fields.
 * Lucene's per-field format looks each field up in a list of all, and a store has a field for each
 * metadata key. So this hides that format's own merge, and leaves the general one.
 */
final class ManyFieldsCodec extends FilterCodec {
  ManyFieldsCodec(Codec codec) {
    super(codec.getName(), codec);
  }

  @Override
  public PostingsFormat postingsFormat() {
    PostingsFormat format = delegate.postingsFormat();
    return new PostingsFormat(format.getName()) {
      @Override
      public FieldsConsumer fieldsConsumer(SegmentWriteState state) throws IOException {
        return new Consumer(format.fieldsConsumer(state));
      }

      @Override
      public FieldsProducer fieldsProducer(SegmentReadState state) throws IOException {
        return format.fieldsProducer(state);
      }
    };
  }

  private static final class Consumer extends FieldsConsumer {
    private final FieldsConsumer out;

    Consumer(FieldsConsumer out) {
      this.out = out;
    }

    @Override
    public void write(Fields fields, NormsProducer norms) throws IOException {
      out.write(fields, norms);
    }

    @Override
    public void close() throws IOException {
      out.close();
    }
  }
}
