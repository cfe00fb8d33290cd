package io.github.jlann.opensearch.internal.query;

import java.io.IOException;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.join.BitSetProducer;
import org.apache.lucene.search.join.ScoreMode;
import org.apache.lucene.search.join.ToChildBlockJoinQuery;
import org.apache.lucene.search.join.ToParentBlockJoinQuery;

/**
 * Finds the k parents with the nearest children, and matches the nearest child of each.
 *
 * @param expand whether to match all of those parents' children that pass the filter
 */
record ParentSearch(VectorSearch search, BitSetProducer parents, boolean expand)
    implements ShardSearch {
  @Override
  public String field() {
    return search.field();
  }

  @Override
  public Query run(IndexSearcher searcher) throws IOException {
    Query nearest = search.toQuery().withParents(parents::getBitSet).rewrite(searcher);
    if (!expand) {
      return search.scoreAll(nearest);
    }
    Query theirParents = new ToParentBlockJoinQuery(nearest, parents, ScoreMode.None);
    return search.scoreAll(new ToChildBlockJoinQuery(theirParents, parents));
  }

  @Override
  public String toString() {
    return search + (expand ? "[all children of each parent]" : "[one child of each parent]");
  }
}
