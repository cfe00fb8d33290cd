package io.github.jlann.store.internal.search;

import io.github.jlann.store.Hit;
import io.github.jlann.store.internal.document.Documents;
import io.github.jlann.store.internal.document.MetadataFields;
import io.github.jlann.store.internal.read.Match;
import io.github.jlann.store.internal.read.View;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.StringHelper;
import org.jspecify.annotations.Nullable;

/**
 * What the earlier pages of a ranked search have shown, and what comes next.
 *
 * <p>A score cannot mark that place. An approximate search would lose for good what it missed
 * before the mark, a fused score depends on the depth of the search, and every write moves BM25. So
 * a cursor holds a hash of each hit or group. The next page searches as deep as all pages together,
 * and leaves those out.
 *
 * <p>That would make the cursor grow without end. So past {@link #MAX_REMEMBERED} hits, pages come
 * from a <em>stable</em> ranking, which is the same each time, and the cursor only counts the hits
 * at its front. It keeps the hashes around that count, in case writes shift the ranking.
 *
 * <pre>int skipped, then an int for each hash</pre>
 */
final class Pages {
  private static final int MAX_REMEMBERED = 100;

  /** The stable ranking may shift by this many places between two pages. */
  private static final int SLACK = 32;

  /**
   * A fused ranking changes with its depth. So its stable form is the ranking at this depth, then
   * what the one at the next depth adds, and so on.
   */
  private static final int FIRST_FUSED_DEPTH = 256;

  private static final int DEEPENING = 4;

  /** A deep page must not hold the texts of all the hits before it. */
  private static final int RECORDS_AT_ONCE = 256;

  /** A match, with the hashes of its id or of its groups. */
  private record Candidate(Match match, List<Integer> hashes) {}

  private final Criteria criteria;
  private final int fingerprint;
  private final Set<Integer> shown = new TreeSet<>();
  private final List<Candidate> ranked = new ArrayList<>();

  /** So many at the front of the stable ranking have been shown. */
  private int skipped;

  private boolean stable;

  /** {@code cursor} is null for the first page. */
  Pages(Criteria criteria, int fingerprint, @Nullable Cursor cursor) {
    this.criteria = criteria;
    this.fingerprint = fingerprint;
    if (cursor != null) {
      ByteBuffer place = ByteBuffer.wrap(cursor.place());
      skipped =
          place.hasRemaining() && place.remaining() % Integer.BYTES == 0 ? place.getInt() : -1;
      if (skipped < 0) {
        throw Cursor.damaged(cursor.text());
      }
      while (place.hasRemaining()) {
        shown.add(place.getInt());
      }
    }
  }

  /** The best matches that no page has shown, for a page of k: as many as are wanted, or all. */
  List<Match> unseen(View view, Ranking ranking, int k, int wanted) throws IOException {
    stable = skipped > 0 || (!shown.isEmpty() && shown.size() > MAX_REMEMBERED - k);
    long depth =
        stable && criteria.isHybrid() ? FIRST_FUSED_DEPTH : (long) skipped + shown.size() + wanted;
    Set<BytesRef> known = new HashSet<>();
    for (; ; depth *= DEEPENING) {
      List<Match> best = ranking.best((int) Math.min(Integer.MAX_VALUE, depth), stable);
      for (int from = 0; from < best.size(); from += RECORDS_AT_ONCE) {
        addNew(view, best.subList(from, Math.min(best.size(), from + RECORDS_AT_ONCE)), known);
      }
      int[] unseen =
          IntStream.range(skipped, ranked.size())
              .filter(at -> isUnseen(ranked.get(at)))
              .limit(wanted)
              .toArray();
      if (unseen.length == wanted || best.size() < depth || ranking.stats().stopped()) {
        stable &= !ranking.stats().stopped();
        return matchesAt(unseen, k, wanted);
      }
    }
  }

  /** Extends the ranking by the matches whose ids or groups it does not know yet. */
  private void addNew(View view, List<Match> matches, Set<BytesRef> known) throws IOException {
    Documents.Stored[] records = view.records(matches.stream().mapToInt(Match::doc).toArray());
    for (int i = 0; i < records.length; i++) {
      List<BytesRef> keys = keysOf(records[i].id(), records[i].payload().metadata());
      if (keys.stream().noneMatch(known::contains)) {
        known.addAll(keys);
        ranked.add(new Candidate(matches.get(i), hashesOf(keys)));
      }
    }
  }

  /**
   * A match that a search for diverse hits passes over holds the count back, and the cursor grows.
   * So in a stable ranking, further candidates come only from near the first.
   */
  private List<Match> matchesAt(int[] positions, int k, int wanted) {
    return IntStream.range(0, positions.length)
        .filter(i -> i < k || !stable || positions[i] - positions[0] - SLACK < wanted)
        .mapToObj(i -> ranked.get(positions[i]).match())
        .toList();
  }

  private boolean isUnseen(Candidate candidate) {
    return candidate.hashes().stream().noneMatch(shown::contains);
  }

  private List<BytesRef> keysOf(String id, Map<String, Object> metadata) {
    String groupKey = criteria.groupKey();
    Object value = groupKey == null ? null : metadata.get(groupKey);
    Set<BytesRef> groups = MetadataFields.distinctElementsOf(value).keySet();
    return groups.isEmpty() ? List.of(new BytesRef("id:" + id)) : List.copyOf(groups);
  }

  private List<Integer> hashesOf(List<BytesRef> keys) {
    return keys.stream().map(key -> StringHelper.murmurhash3_x86_32(key, fingerprint)).toList();
  }

  /** The cursor for the page after these hits. This must be the last call. */
  Cursor after(List<Hit> hits) {
    hits.forEach(hit -> shown.addAll(hashesOf(keysOf(hit.id(), hit.metadata()))));
    if (stable) {
      countFront();
    }
    ByteBuffer place = ByteBuffer.allocate(Integer.BYTES * (1 + shown.size())).putInt(skipped);
    shown.forEach(place::putInt);
    return new Cursor(fingerprint, place.array());
  }

  private void countFront() {
    int front = Math.min(skipped, ranked.size());
    while (front < ranked.size() && !isUnseen(ranked.get(front))) {
      front++;
    }
    skipped = Math.max(0, front - SLACK);
    int forgotten = Math.max(0, front - 2 * SLACK);
    ranked.subList(0, forgotten).forEach(old -> old.hashes().forEach(shown::remove));
    ranked.subList(forgotten, front).forEach(recent -> shown.addAll(recent.hashes()));
  }
}
