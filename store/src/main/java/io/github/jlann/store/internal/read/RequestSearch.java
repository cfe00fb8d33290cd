package io.github.jlann.store.internal.read;

import io.github.jlann.kernels.internal.util.VectorChecks;
import io.github.jlann.query.internal.QueryAccess;
import io.github.jlann.query.internal.accuracy.AuditTrack;
import io.github.jlann.query.internal.accuracy.RecallAudit;
import io.github.jlann.query.internal.rerank.Hits;
import io.github.jlann.query.internal.search.Plan;
import io.github.jlann.store.Hit;
import io.github.jlann.store.internal.document.Documents;
import io.github.jlann.store.internal.document.TextAnalyzer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Answers one {@link Request} on a view, by putting its rankers and its grouping together. */
public final class RequestSearch {
  private final View view;
  private final Request request;
  private final Audits audits;
  private final List<View.Part> parts;

  /** A request with words needs a view without recent changes. */
  public RequestSearch(View view, Request request, Audits audits) throws IOException {
    this.view = view;
    this.request = request;
    this.audits = audits;
    parts = view.parts(request.filter());
  }

  public List<Hit> run(TextAnalyzer analyzer) throws IOException {
    float[] vector = request.vector();
    if (vector != null) {
      view.state().checkQuery(vector, VectorChecks.UNNUMBERED);
    }
    if (request.words() == null) {
      return nearest(Objects.requireNonNull(vector));
    }
    view.state().checkKeywordSearch(analyzer);
    Ranker keywords = new KeywordRanker(view, analyzer.termsOf(request.words()));
    if (vector == null) {
      return hitsOf(best(keywords));
    }
    Ranker fused = new FusedRanker(auditedRanker(vector), keywords, request.keywordWeight());
    return hitsOf(withDistances(best(fused), vector));
  }

  private List<Match> best(Ranker ranker) throws IOException {
    if (request.groupKey() != null) {
      return new Groups(view, parts, request.groupKey()).best(request.k(), ranker, null);
    }
    List<Match> ranked = ranker.top(parts, request.k());
    return ranked.subList(0, Math.min(request.k(), ranked.size()));
  }

  /** The audit sees a search for groups whole, so that its recall is a share of the true groups. */
  private List<Hit> nearest(float[] vector) throws IOException {
    String key = request.groupKey();
    if (key == null) {
      return new ViewSearch(view, request.filter(), request.accuracy())
          .nearest(vector, request.k(), audits.ofEntries());
    }
    return hitsOf(
        audited(audits.ofGroups(), parts, request.k(), plan -> groups(vector, key, plan)));
  }

  private Hits groups(float[] vector, String key, Plan plan) {
    VectorRanker ranker = new VectorRanker(view, vector, plan);
    Function<int[], Match> bestOf =
        plan instanceof Plan.Exact ? null : docs -> ranker.exactlyAmong(parts, docs, 1).getFirst();
    try {
      return ranker.hitsOf(new Groups(view, parts, key).best(request.k(), ranker, bestOf));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Ranker auditedRanker(float[] vector) {
    RecallAudit audit = request.groupKey() == null ? audits.ofEntries() : audits.ofGroups();
    return (some, k) ->
        audited(audit, some, k, plan -> new VectorRanker(view, vector, plan).nearest(some, k));
  }

  private List<Match> audited(
      RecallAudit audit, List<View.Part> searched, int k, Function<Plan, Hits> search) {

    AuditTrack track = view.track(audit, request.accuracy(), k, searched);
    return VectorRanker.matchesOf(
        track == null
            ? search.apply(QueryAccess.get().plan(request.accuracy()))
            : track.search(search));
  }

  /** Measures the matches that only the keywords have found. */
  private List<Match> withDistances(List<Match> matches, float[] vector) {
    int[] docs =
        matches.stream().filter(m -> m.vectorRank() == 0).mapToInt(Match::doc).sorted().toArray();
    if (docs.length == 0) {
      return matches;
    }
    Map<Integer, Float> distances = new HashMap<>();
    new VectorRanker(view, vector, Plan.EXACT)
        .exactlyAmong(parts, docs, docs.length)
        .forEach(match -> distances.put(match.doc(), match.distance()));
    return matches.stream().map(m -> m.at(distances.getOrDefault(m.doc(), m.distance()))).toList();
  }

  private List<Hit> hitsOf(List<Match> matches) throws IOException {
    Documents.Stored[] records = view.records(0, matches.stream().mapToInt(Match::doc).toArray());
    return IntStream.range(0, records.length)
        .mapToObj(i -> StoreAccess.get().hit(records[i], matches.get(i)))
        .toList();
  }
}
