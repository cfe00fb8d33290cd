package io.github.jlann.store.internal.read;

import static org.apache.lucene.search.DocIdSetIterator.NO_MORE_DOCS;

import io.github.jlann.query.internal.rerank.RowSet;
import io.github.jlann.store.internal.document.Documents;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.ReaderUtil;
import org.apache.lucene.index.Term;
import org.apache.lucene.index.TermStates;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.BoostQuery;
import org.apache.lucene.search.BulkScorer;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.LeafCollector;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.search.TopScoreDocCollector;
import org.apache.lucene.search.TopScoreDocCollectorManager;
import org.apache.lucene.search.Weight;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.BytesRef;

/** Ranks by Lucene's BM25. The statistics are those of all segments, whatever the filter. */
final class KeywordRanker implements Ranker {
  private final List<LeafReaderContext> leaves;
  private final Weight weight;

  /** No more documents than this have any of the terms. */
  private final long mostMatches;

  /** A term counts as often as it occurs in the query. */
  KeywordRanker(View view, Map<BytesRef, Integer> counts) throws IOException {
    assert !view.hasRecentChanges() : "only segments have an index of texts";
    leaves = view.reader().leaves();
    IndexSearcher searcher = new IndexSearcher(view.reader());
    searcher.setQueryCache(null);
    List<Query> clauses = new ArrayList<>();
    long postings = 0;
    for (Map.Entry<BytesRef, Integer> count : counts.entrySet()) {
      Term term = new Term(Documents.TEXT, count.getKey());
      TermStates states = TermStates.build(searcher, term, true);
      if (states.docFreq() > 0) {
        clauses.add(new BoostQuery(new TermQuery(term, states), count.getValue()));
        postings += states.docFreq();
      }
    }
    mostMatches = postings;
    weight = searcher.createWeight(anyOf(clauses), ScoreMode.TOP_SCORES, 1);
  }

  /**
   * Lucene limits the clauses of one query, and of all nested ones when it rewrites them. The limit
   * is the whole JVM's, so rather than raise it, this nests the clauses and never rewrites.
   */
  private static Query anyOf(List<Query> clauses) {
    int limit = IndexSearcher.getMaxClauseCount();
    if (clauses.size() > limit) {
      List<Query> nested = new ArrayList<>();
      for (int from = 0; from < clauses.size(); from += limit) {
        nested.add(anyOf(clauses.subList(from, Math.min(from + limit, clauses.size()))));
      }
      return anyOf(nested);
    }
    BooleanQuery.Builder any = new BooleanQuery.Builder();
    clauses.forEach(clause -> any.add(clause, BooleanClause.Occur.SHOULD));
    return any.build();
  }

  @Override
  public List<Match> top(List<View.Part> parts, int k) throws IOException {
    int wanted = (int) Math.min(k, Math.min(mostMatches, View.count(parts)));
    if (wanted == 0) {
      return List.of();
    }
    TopScoreDocCollector best = new TopScoreDocCollectorManager(wanted, wanted).newCollector();
    // The collector settles ties by relying on the order of documents.
    for (View.Part part : View.inStoredOrder(parts)) {
      LeafReaderContext leaf = leaves.get(ReaderUtil.subIndex(part.leaf().base(), leaves));
      BulkScorer scorer = weight.bulkScorer(leaf);
      if (scorer != null) {
        LeafCollector collector = best.getLeafCollector(leaf);
        scorer.score(
            collector, part.rows().equals(RowSet.ALL) ? null : new Rows(part), 0, NO_MORE_DOCS);
        collector.finish();
      }
    }
    return Arrays.stream(best.topDocs().scoreDocs)
        .map(found -> Match.withKeywords(found.doc, found.score))
        .toList();
  }

  private record Rows(View.Part part) implements Bits {
    @Override
    public boolean get(int row) {
      return part.rows().contains(row);
    }

    @Override
    public int length() {
      return part.leaf().rowCount();
    }
  }
}
