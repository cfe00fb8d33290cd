package io.github.jlann.query;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.index.internal.rows.Geometry;
import io.github.jlann.query.internal.search.Driver;
import io.github.jlann.query.internal.search.Groups;
import io.github.jlann.query.internal.search.Request;
import io.github.jlann.query.internal.state.Hits;
import io.github.jlann.query.internal.state.QueryVector;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

/** What the driver does with a request's limits, by the work that it counts. */
class DriverTest {
  private static final float[][] ROWS = TestData.CLUSTERED.rows(8000, 48, 1);
  private static final QueryVector QUERY = new QueryVector(TestData.CLUSTERED.rows(1, 48, 2)[0]);
  private static final VectorIndex INDEX = VectorIndex.builder().build(ROWS);

  private static Hits search(Request request) {
    return Driver.search(request, QUERY, List.of(INDEX.data.leaf()));
  }

  @Test
  void aLooseRadiusCostsNothing() {
    Request request = Request.nearest(10, Accuracy.missProbability(1e-4).goal);
    assertThat(search(request.within(1e9, Geometry.EUCLIDEAN)).stats())
        .isEqualTo(search(request).stats());
  }

  @Test
  void allRowsAreScannedWithoutTheirCodes() {
    Hits all = search(Request.nearest(Integer.MAX_VALUE, Accuracy.DEFAULT.goal));
    assertThat(all.size()).isEqualTo(ROWS.length);
    assertThat(all.stats().codesScanned()).isZero();
  }

  @Test
  void aStoppedSearchForGroupsComparesNoMoreMembers() {
    AtomicBoolean late = new AtomicBoolean();
    Groups.Grouping eightGroups =
        doc -> {
          late.set(true);
          return sink -> {
            int member = doc % 8;
            while (member < ROWS.length && sink.test(member)) {
              member += 8;
            }
          };
        };
    Request request = Request.nearest(8, Accuracy.DEFAULT.goal).groupedBy(eightGroups);
    assertThat(search(request).stats().rowsReranked()).isGreaterThanOrEqualTo(8000);
    late.set(false);
    Hits stopped = search(request.stoppedBy(compared -> late.get()));
    assertThat(stopped.stats().stopped()).isTrue();
    assertThat(stopped.stats().rowsReranked()).isLessThan(500);
    assertThat(Arrays.stream(stopped.docs()).map(doc -> doc % 8))
        .isNotEmpty()
        .doesNotHaveDuplicates();
  }
}
