package io.github.jlann.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.store.internal.document.Documents;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.FSDirectory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each distinct key costs heap and disk, so there is a limit, and dead keys go. */
class MetadataKeysTest {
  private static final int LIMIT = 24_000;

  @TempDir Path folder;

  private static Entry withKeys(String id, int from, int to, Object value) {
    Map<String, Object> metadata = new HashMap<>();
    for (int key = from; key < to; key++) {
      metadata.put("key" + key, value);
    }
    return Entry.of(id, new float[] {from, 1}).withMetadata(metadata);
  }

  /** An empty list makes no field, which keeps the tests of the limit quick. */
  private static Entry withKeys(String id, int from, int to) {
    return withKeys(id, from, to, List.of());
  }

  @Test
  void compactingLeavesNothingOfDeletedEntriesKeys(@TempDir Path other) throws IOException {
    Entry kept = withKeys("kept", 0, 2, List.of("text", 1, true));
    try (VectorStore store = VectorStore.open(folder);
        VectorStore fresh = VectorStore.open(other)) {
      store.upsertAll(List.of(kept, withKeys("gone", 1, 300, List.of("other", 2, false))));
      store.commit();
      store.delete("gone");
      store.compact();
      fresh.upsert(kept);
      fresh.commit();
      assertThat(store.info().bytesOnDisk()).isLessThan(2 * fresh.info().bytesOnDisk());
      assertThat(store.info().metadataKeys()).containsExactly("key0", "key1");
      for (Object value : List.of("text", 1, true)) {
        assertThat(store.count(Filter.equalTo("key1", value))).isEqualTo(1);
      }
      store.upsert(withKeys("back", 200, 201, 2));
      store.compact();
      assertThat(store.count(Filter.equalTo("key200", 2))).isEqualTo(1);
    }
    assertThat(VectorStore.check(folder)).isEmpty();
  }

  @Test
  void aKeyPastTheLimitIsRefusedUntilOthersHaveGone() throws IOException {
    try (VectorStore store = VectorStore.open(folder)) {
      store.upsertAll(List.of(withKeys("few", 0, 5), withKeys("many", 0, LIMIT - 1)));
      List<Entry> two = List.of(withKeys("a", -1, 0), withKeys("b", -2, -1));
      Iterator<Entry> each = two.iterator();
      assertThatIllegalArgumentException()
          .isThrownBy(() -> store.upsertAll(two))
          .withMessageContainingAll("at most 24000 distinct metadata keys", "'key-2'", "'b'");
      assertThatIllegalArgumentException().isThrownBy(() -> store.load(each::next));
      assertThat(store.size()).isEqualTo(2);
      store.upsert(two.getLast()); // What was refused has taken no room.
      assertThatIllegalArgumentException().isThrownBy(() -> store.upsert(two.getFirst()));
      store.delete("many");
      store.compact();
      store.upsertAll(two);
      assertThat(store.info().metadataKeys()).hasSize(7);
    }
  }

  @Test
  void aStoreThatIsPastTheLimitOpensAndTakesTheKeysThatItHas() throws IOException {
    try (VectorStore store = VectorStore.open(folder)) {
      store.upsert(withKeys("first", 0, 1));
    }
    Entry many = withKeys("many", 0, LIMIT + 10);
    IndexWriterConfig config = new IndexWriterConfig().setCodec(new JlannVectorsFormat().toCodec());
    try (Directory directory = FSDirectory.open(folder);
        IndexWriter earlierRelease = new IndexWriter(directory, config)) {
      earlierRelease.addDocument(Documents.of(many, Geometry.EUCLIDEAN, null));
    }
    try (VectorStore store = VectorStore.open(folder)) {
      assertThat(store.get("many")).contains(many);
      store.upsert(withKeys("known", LIMIT, LIMIT + 10));
      assertThatIllegalArgumentException().isThrownBy(() -> store.upsert(withKeys("new", -1, 0)));
      store.compact();
      assertThat(store.count(Filter.exists("key" + LIMIT))).isEqualTo(2);
    }
  }
}
