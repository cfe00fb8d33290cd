package io.github.jlann.store.internal.search;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.jlann.query.internal.audit.RecallAudit;
import io.github.jlann.query.internal.state.SearchStats;
import io.github.jlann.store.Hit;
import io.github.jlann.store.internal.read.Match;
import io.github.jlann.store.internal.read.View;
import io.github.jlann.store.internal.text.Analyzers;
import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Answers one public {@code Search} on a view: one page of a ranking or of a listing. */
public record RequestSearch(View view, SearchOptions options) {
  /**
   * The hits, and what all of the vector searches behind them have cost.
   *
   * @param nextCursor null after the last page; few searches ask for it, so it is made on demand
   */
  public record Result(List<Hit> hits, SearchStats stats, @Nullable Supplier<String> nextCursor) {}

  public Result run(RecallAudit audit, Analyzers analyzers) throws IOException {
    if (options.cursor() != null) {
      options.cursor().checkBelongsTo(fingerprint());
    }
    if (options.criteria().isListing()) {
      return listing();
    }
    Ranking ranking = new Ranking(view, options, audit, analyzers);
    return options.cursor() == null && options.mmr() == null ? firstPage(ranking) : page(ranking);
  }

  private int fingerprint() {
    return options.criteria().fingerprint(view.state().id());
  }

  private Result firstPage(Ranking ranking) throws IOException {
    List<Hit> hits = view.hitsOf(ranking.best(options.k(), false), options.vectors());
    Criteria criteria = options.criteria();
    String storeId = view.state().id(); // A result must not keep the view alive.
    return result(
        hits,
        ranking.stats(),
        () -> new Pages(criteria, criteria.fingerprint(storeId), null).after(hits).text());
  }

  private Result page(Ranking ranking) throws IOException {
    Pages pages = new Pages(options.criteria(), fingerprint(), options.cursor());
    Mmr mmr = options.mmr();
    int k = options.k();
    List<Match> matches = pages.unseen(view, ranking, k, mmr == null ? k : mmr.candidates());
    if (mmr != null) {
      matches = mmr.pick(view, matches, k, options.criteria().words() != null);
    }
    List<Hit> hits = view.hitsOf(matches, options.vectors());
    Cursor next = pages.after(hits);
    return result(hits, ranking.stats(), next::text);
  }

  private Result listing() throws IOException {
    BytesRef after =
        options.cursor() == null ? new BytesRef() : new BytesRef(options.cursor().place());
    List<View.Part> parts = view.parts(options.criteria().filter());
    List<Hit> hits = view.hitsOf(Listing.of(view, parts, after, options.k()), options.vectors());
    int fingerprint = fingerprint();
    return result(
        hits,
        SearchStats.NONE,
        () -> new Cursor(fingerprint, hits.getLast().id().getBytes(UTF_8)).text());
  }

  private Result result(List<Hit> hits, SearchStats stats, Supplier<String> nextCursor) {
    return new Result(
        hits, stats, hits.size() == options.k() || stats.stopped() ? nextCursor : null);
  }
}
