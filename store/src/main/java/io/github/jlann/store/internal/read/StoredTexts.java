package io.github.jlann.store.internal.read;

import static org.apache.lucene.search.DocIdSetIterator.NO_MORE_DOCS;

import io.github.jlann.store.internal.document.Documents;
import java.io.IOException;
import java.util.function.IntPredicate;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.search.similarities.Similarity.SimScorer;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** The texts of a segment. One cursor serves every term, as each takes kilobytes. */
final class StoredTexts implements TextIndex {
  private final LeafReader reader;
  private final Terms terms;
  private @Nullable TermsEnum cursor;
  private @Nullable PostingsEnum postings;

  StoredTexts(LeafReader reader) throws IOException {
    this.reader = reader;
    terms = Terms.getTerms(reader, Documents.TEXT);
  }

  @Override
  public int count() throws IOException {
    return terms.getDocCount();
  }

  @Override
  public int count(IntPredicate rows) throws IOException {
    NumericDocValues norms = reader.getNormValues(Documents.TEXT);
    int count = 0;
    while (norms != null && norms.nextDoc() != NO_MORE_DOCS) {
      count += norms.longValue() != 0 && rows.test(norms.docID()) ? 1 : 0;
    }
    return count;
  }

  @Override
  public long tokens() throws IOException {
    return terms.getSumTotalTermFreq();
  }

  private TermsEnum cursor() throws IOException {
    if (cursor == null) {
      cursor = terms.iterator();
    }
    return cursor;
  }

  @Override
  public int docFreq(BytesRef term) throws IOException {
    return cursor().seekExact(term) ? cursor().docFreq() : 0;
  }

  @Override
  public void addScores(BytesRef term, SimScorer scorer, int from, double[] scores)
      throws IOException {
    if (!cursor().seekExact(term)) {
      return;
    }
    postings = cursor().postings(postings, PostingsEnum.FREQS);
    NumericDocValues norms = reader.getNormValues(Documents.TEXT);
    for (int row = postings.advance(from); row - from < scores.length; row = postings.nextDoc()) {
      if (!norms.advanceExact(row)) {
        throw new CorruptIndexException("the text of row " + row + " has no length", "" + reader);
      }
      scores[row - from] += scorer.score((float) postings.freq(), norms.longValue());
    }
  }
}
