package io.github.jlann.opensearch.internal.query;

import static org.apache.lucene.index.VectorSimilarityFunction.EUCLIDEAN;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.query.Accuracy;
import io.github.jlann.store.JlannVectorsFormat;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.KnnFloatVectorField;
import org.apache.lucene.document.StringField;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.NoMergePolicy;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.search.join.QueryBitSetProducer;
import org.apache.lucene.store.ByteBuffersDirectory;

/** A search for parents whose children crowd each other out, so that it takes several rounds. */
class ParentSearchTest {
  private static final Term PARENT = new Term("kind", "parent");

  @Property(tries = 40, seed = "1")
  void itFindsTheNearestChildOfTheNearestParents(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 25) int k) throws IOException {
    Random random = new Random(seed);
    List<Integer> places = new ArrayList<>();
    for (int parent = 0; parent < 20; parent++) {
      places.add(20 * parent);
    }
    Collections.shuffle(places, random);
    TreeMap<Integer, Integer> nearestChildByDistance = new TreeMap<>();
    IndexWriterConfig config =
        new IndexWriterConfig()
            .setCodec(new JlannVectorsFormat().toCodec())
            .setMergePolicy(NoMergePolicy.INSTANCE)
            .setMaxBufferedDocs(50);
    try (IndexWriter writer = new IndexWriter(new ByteBuffersDirectory(), config)) {
      int doc = 0;
      for (int place : places) {
        List<List<Field>> block = new ArrayList<>();
        // The children come nearer and nearer, so the last is the nearest.
        for (int child = random.nextInt(15); child > 0; child--) {
          block.add(List.of(new KnnFloatVectorField("v", new float[] {place + child})));
          nearestChildByDistance.put(place, doc++);
        }
        block.add(List.of(new StringField(PARENT.field(), PARENT.text(), Field.Store.NO)));
        doc++;
        writer.addDocuments(block);
      }
      Query query =
          new DeferredQuery(
              new ParentSearch(
                  new VectorSearch("v", EUCLIDEAN, new float[1], k, Accuracy.exact(), null),
                  new QueryBitSetProducer(new TermQuery(PARENT)),
                  false));
      try (DirectoryReader reader = DirectoryReader.open(writer)) {
        assertThat(Arrays.stream(new IndexSearcher(reader).search(query, 1000).scoreDocs))
            .map(hit -> hit.doc)
            .isEqualTo(nearestChildByDistance.values().stream().limit(k).toList());
      }
    }
  }
}
