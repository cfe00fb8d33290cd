package io.github.jlann.opensearch.internal.query;

import java.io.IOException;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.FilterWeight;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Weight;
import org.jspecify.annotations.Nullable;
import org.opensearch.common.lucene.search.Queries;
import org.opensearch.search.query.QueryPhase;

/**
 * Runs a search when its weight is made. Lucene's vector queries search as they are rewritten, but
 * OpenSearch rewrites a query before it starts the request's timeout, and again to fetch the hits.
 */
final class DeferredQuery extends Query {
  private record Found(Object readerId, Query hits) {}

  private final ShardSearch search;

  /** A request can ask for several weights. They must agree, and one search is enough. */
  private @Nullable Found found;

  DeferredQuery(ShardSearch search) {
    this.search = search;
  }

  @Override
  public Weight createWeight(IndexSearcher searcher, ScoreMode mode, float boost)
      throws IOException {
    return new FilterWeight(this, hits(searcher).createWeight(searcher, mode, boost)) {
      // Which documents of a segment are among the nearest depends on the other segments.
      @Override
      public boolean isCacheable(LeafReaderContext leaf) {
        return false;
      }
    };
  }

  private synchronized Query hits(IndexSearcher searcher) throws IOException {
    Object readerId = searcher.getTopReaderContext().id();
    if (found == null || !found.readerId().equals(readerId)) {
      try {
        found = new Found(readerId, searcher.rewrite(search.run(searcher)));
      } catch (QueryPhase.TimeExceededException ignored) {
        // The filter ran out of time. Thrown from here, that would count as a failed shard;
        // OpenSearch reports a timeout when it looks at the clock again, before it collects.
        return Queries.newMatchNoDocsQuery("the search timed out");
      }
    }
    return found.hits();
  }

  @Override
  public void visit(QueryVisitor visitor) {
    if (visitor.acceptField(search.field())) {
      visitor.visitLeaf(this);
    }
  }

  @Override
  public String toString(String defaultField) {
    return JlannQueryBuilder.NAME + ":" + search;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof DeferredQuery that && search.equals(that.search);
  }

  @Override
  public int hashCode() {
    return 31 * classHash() + search.hashCode();
  }
}
