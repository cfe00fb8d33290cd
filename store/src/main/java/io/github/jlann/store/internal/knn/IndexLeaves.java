package io.github.jlann.store.internal.knn;

import static org.apache.lucene.search.DocIdSetIterator.NO_MORE_DOCS;

import io.github.jlann.query.internal.audit.RecallAudit;
import io.github.jlann.query.internal.search.Driver;
import io.github.jlann.query.internal.search.Groups;
import io.github.jlann.query.internal.search.Leaf;
import io.github.jlann.query.internal.search.Request;
import io.github.jlann.query.internal.state.Hits;
import io.github.jlann.query.internal.state.QueryVector;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.AcceptDocs;
import org.apache.lucene.search.KnnCollector;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.search.TopKnnCollector;
import org.apache.lucene.util.BitSet;
import org.apache.lucene.util.IOConsumer;
import org.apache.lucene.util.IOFunction;
import org.jspecify.annotations.Nullable;

/**
 * One field's vectors in the leaves of an index, searched as one. The driver numbers a leaf's rows
 * from its {@code docBase} on; in a sparse field those numbers are not yet Lucene's documents.
 *
 * <p>The results bypass Lucene's collectors. Those order by a float score, in which distances that
 * differ can tie, so the nearest are chosen by their distances in double precision.
 */
public final class IndexLeaves {
  private record Member(LeafReaderContext context, FieldLeaf field) {}

  private final String field;
  private final NavigableMap<Integer, Member> byBase = new TreeMap<>();

  public IndexLeaves(String field) {
    this.field = field;
  }

  /**
   * Adds a leaf, to be scanned exactly if another format wrote it.
   *
   * @param askReader calls the leaf's {@code searchNearestVectors} with a collector
   */
  public void add(LeafReaderContext leaf, AcceptDocs accepted, IOConsumer<KnnCollector> askReader)
      throws IOException {
    LeafRequest request = new LeafRequest();
    // Only another format uses this collector. Its answer has no stated accuracy, so keep it cheap.
    askReader.accept(new TopKnnCollector(1, 1, request));
    FieldLeaf found =
        request.leaf == null ? FieldLeaf.ofForeign(leaf.reader(), field, accepted) : request.leaf;
    if (found != null && found.rowCount() > 0) {
      byBase.put(leaf.docBase, new Member(leaf, found));
    }
  }

  /** Runs a request under the field's audit. */
  public ScoreDoc[] search(Request request, float[] query, boolean filtered) throws IOException {
    List<Leaf> leaves = new ArrayList<>();
    double passing = 0;
    double live = 0;
    FieldState state = null;
    for (Member member : byBase.values()) {
      FieldLeaf leaf = member.field();
      LeafReader reader = member.context().reader();
      leaves.add(leaf.segment().leaf(leaf.rows(), member.context().docBase));
      passing += leaf.rows().estimatedSize();
      live += (double) leaf.rowCount() * reader.numDocs() / reader.maxDoc();
      state = state == null ? leaf.state() : state;
    }
    leaves.sort(Comparator.comparingInt(leaf -> -leaf.admitted()));
    RecallAudit.Shape shape =
        request.grouping() == null ? RecallAudit.Shape.NEAREST : RecallAudit.Shape.GROUPS;
    Request audited =
        state == null
            ? request
            : request.auditedBy(
                state.auditOfQueries().scope(shape, filtered ? passing : live, live));
    try {
      Hits hits = Driver.search(audited, new QueryVector(query), leaves);
      ScoreDoc[] docs = new ScoreDoc[hits.size()];
      Arrays.setAll(docs, rank -> scoreDoc(hits.docs()[rank], hits.scores()[rank]));
      return docs;
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private ScoreDoc scoreDoc(int found, double score) {
    Member member = memberOf(found);
    int base = member.context().docBase;
    return new ScoreDoc(
        base + member.field().docOfRow().applyAsInt(found - base),
        Similarities.luceneScore(member.field().info(), score));
  }

  private Member memberOf(int found) {
    return Objects.requireNonNull(byBase.floorEntry(found)).getValue();
  }

  /** Groups each run of children with the parent that follows it, as in Lucene's block joins. */
  public Groups.Grouping byParent(IOFunction<LeafReaderContext, @Nullable BitSet> parents)
      throws IOException {
    Map<Integer, @Nullable BitSet> parentsByBase = new HashMap<>();
    for (Member member : byBase.values()) {
      parentsByBase.put(member.context().docBase, parents.apply(member.context()));
    }
    return found -> {
      Member member = memberOf(found);
      int base = member.context().docBase;
      return sink ->
          forEachSibling(
              member.field(), parentsByBase.get(base), found - base, row -> sink.test(base + row));
    };
  }

  /** Rows follow the order of the documents, so siblings lie together. */
  private static void forEachSibling(
      FieldLeaf leaf, @Nullable BitSet parents, int child, IntPredicate sink) {
    IntUnaryOperator docOf = leaf.docOfRow();
    int doc = docOf.applyAsInt(child);
    int parent = parents == null ? NO_MORE_DOCS : parents.nextSetBit(doc);
    if (parents == null || parent == NO_MORE_DOCS) {
      return; // Without a parent, it is a group of its own.
    }
    int previousParent = doc == 0 ? -1 : parents.prevSetBit(doc - 1);
    int row = child;
    while (row > 0 && docOf.applyAsInt(row - 1) > previousParent) {
      row--;
    }
    while (row < leaf.rowCount() && docOf.applyAsInt(row) <= parent && sink.test(row)) {
      row++;
    }
  }
}
