package io.github.jlann.store;

import io.github.jlann.store.internal.codec.SegmentFactory;
import io.github.jlann.store.internal.document.Documents;
import io.github.jlann.store.internal.document.Payload;
import io.github.jlann.store.internal.filter.Condition;
import io.github.jlann.store.internal.read.Match;
import io.github.jlann.store.internal.read.StoreAccess;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Opens this package to the module's internal packages. */
final class Access extends StoreAccess {
  @Override
  public Entry entry(String id, float[] vector, Payload payload) {
    return new Entry(id, vector, payload);
  }

  @Override
  public Hit hit(Documents.Stored stored, Match match, float @Nullable [] vector) {
    return new Hit(stored.id(), stored.payload(), match, vector);
  }

  @Override
  public Condition condition(Filter filter) {
    return filter.condition;
  }

  @Override
  public Filter filter(Condition condition) {
    return Filter.unprintable(condition);
  }

  @Override
  public int fingerprint(Filter filter) {
    return filter.text.fingerprint();
  }

  @Override
  public Set<Condition.HasTimeBeyond> timeRanges(Filter filter) {
    return filter.timeRanges;
  }

  @Override
  public JlannVectorsFormat format(SegmentFactory factory) {
    return new JlannVectorsFormat(factory);
  }
}
