package io.github.jlann.store.internal.read;

import static org.apache.lucene.search.DocIdSetIterator.NO_MORE_DOCS;

import io.github.jlann.store.internal.document.MetadataFields;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.IntsRefBuilder;
import org.apache.lucene.util.SparseFixedBitSet;
import org.jspecify.annotations.Nullable;

/**
 * One search for the best entry of each of the k best groups. Once a group has a hit, the index of
 * its metadata gives all of its entries, and later rounds leave them out as a filter would. So a
 * large group costs one round, and the store needs no table of groups.
 */
final class Groups {
  /** The first round ranks this many entries for each group that is wanted. */
  private static final int FIRST_SURPLUS = 2;

  /** The surplus grows by this factor, so that many large groups take few rounds. */
  private static final int GROWTH = 4;

  /** An approximate hit is compared with the rest of a group of up to this many entries. */
  private static final int MAX_COMPARED = 4096;

  /** Receives a document with the position of its part, and returns whether to go on. */
  @FunctionalInterface
  private interface MemberSink {
    boolean accept(int part, int doc);
  }

  private final View view;
  private final List<View.Part> parts;
  private final String key;

  /** The documents of the groups that have a hit, and their number in each part. */
  private final SparseFixedBitSet taken;

  private final int[] takenIn;

  Groups(View view, List<View.Part> parts, String key) {
    this.view = view;
    this.parts = parts;
    this.key = key;
    int end = parts.stream().mapToInt(Groups::endOf).max().orElse(1);
    taken = new SparseFixedBitSet(end);
    takenIn = new int[parts.size()];
  }

  private static int endOf(View.Part part) {
    return part.leaf().base() + part.leaf().rowCount();
  }

  /**
   * Runs the search.
   *
   * @param bestOf gives the best of some ascending documents, if the ranker may have missed it
   */
  List<Match> best(int k, Ranker ranker, @Nullable Function<int[], Match> bestOf)
      throws IOException {
    List<Match> hits = new ArrayList<>();
    for (double surplus = FIRST_SURPLUS; hits.size() < k; surplus *= GROWTH) {
      List<View.Part> remaining = remaining();
      int asked = (int) Math.min((k - hits.size()) * surplus, (double) View.count(remaining));
      if (asked == 0) {
        break;
      }
      List<Match> ranked = ranker.top(remaining, asked);
      for (int rank = 0; rank < ranked.size() && hits.size() < k; rank++) {
        if (!taken.get(ranked.get(rank).doc())) {
          hits.add(take(ranked.get(rank), bestOf));
        }
      }
      if (ranked.size() < asked) {
        break;
      }
    }
    hits.sort(Comparator.comparingDouble(Match::score).reversed());
    return hits;
  }

  private List<View.Part> remaining() {
    List<View.Part> remaining = new ArrayList<>();
    for (int i = 0; i < parts.size(); i++) {
      remaining.add(parts.get(i).without(taken::get, takenIn[i]));
    }
    return View.largestFirst(remaining);
  }

  /** Takes the group of a match, and returns its hit. */
  private Match take(Match found, @Nullable Function<int[], Match> bestOf) throws IOException {
    Match hit = found;
    Map<String, Set<BytesRef>> values = valuesOf(found.doc());
    if (bestOf != null) {
      int[] members = fewMembers(values);
      hit = members.length > 1 ? bestOf.apply(members) : found;
      // Another entry's list may have further elements.
      values = hit.doc() == found.doc() ? values : valuesOf(hit.doc());
    }
    forEachMember(values, this::mark);
    if (!taken.get(hit.doc())) {
      mark(partOf(hit.doc()), hit.doc()); // It has no value, or only NaN.
    }
    assert taken.get(found.doc()) : "the hit is of the group that was found";
    return hit;
  }

  private boolean mark(int part, int doc) {
    taken.set(doc);
    takenIn[part]++;
    return true;
  }

  private int partOf(int doc) {
    int part = 0;
    while (doc < parts.get(part).leaf().base() || doc >= endOf(parts.get(part))) {
      part++;
    }
    return part;
  }

  /** The terms and points of a document's value, by field. */
  private Map<String, Set<BytesRef>> valuesOf(int doc) throws IOException {
    Object value = view.records(0, new int[] {doc})[0].payload().metadata().get(key);
    Map<String, Set<BytesRef>> values = new HashMap<>();
    for (Object element : value == null ? List.of() : MetadataFields.elementsOf(value)) {
      values
          .computeIfAbsent(MetadataFields.fieldOf(key, element), absent -> new HashSet<>())
          .add(MetadataFields.bytesOf(element));
    }
    return values;
  }

  /** A group's documents in ascending order, or none if there are too many to compare. */
  private int[] fewMembers(Map<String, Set<BytesRef>> values) throws IOException {
    IntsRefBuilder docs = new IntsRefBuilder();
    forEachMember(
        values,
        (unused, doc) -> {
          docs.append(doc);
          return docs.length() <= MAX_COMPARED;
        });
    int count = docs.length() <= MAX_COMPARED ? docs.length() : 0;
    return Arrays.stream(docs.ints(), 0, count).sorted().distinct().toArray();
  }

  /** Visits the documents that have one of the values, pass the filter and are not yet taken. */
  private void forEachMember(Map<String, Set<BytesRef>> values, MemberSink sink)
      throws IOException {
    for (int i = 0; i < parts.size(); i++) {
      int position = i;
      View.Part part = parts.get(i);
      for (Map.Entry<String, Set<BytesRef>> field : values.entrySet()) {
        part.leaf()
            .find(
                field.getKey(),
                field.getValue(),
                rows -> {
                  for (int row = rows.nextDoc(); row != NO_MORE_DOCS; row = rows.nextDoc()) {
                    int doc = part.leaf().base() + row;
                    if (part.rows().contains(row)
                        && !taken.get(doc)
                        && !sink.accept(position, doc)) {
                      return;
                    }
                  }
                });
      }
    }
  }
}
