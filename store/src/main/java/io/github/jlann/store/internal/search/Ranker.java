package io.github.jlann.store.internal.search;

import io.github.jlann.store.internal.read.Match;
import io.github.jlann.store.internal.read.View;
import java.io.IOException;
import java.util.List;

/** One query's way of ranking entries: by vector, by keywords or by both. For one thread. */
@FunctionalInterface
interface Ranker {
  /** The best entries of some parts, best first: k or more, unless there are no more. */
  List<Match> top(List<View.Part> parts, int k) throws IOException;
}
