package io.github.jlann.opensearch.internal.query;

import io.github.jlann.opensearch.internal.mapper.VectorFieldType;
import io.github.jlann.query.Accuracy;
import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import org.apache.lucene.search.BooleanClause.Occur;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.Query;
import org.jspecify.annotations.Nullable;
import org.opensearch.common.lucene.search.Queries;
import org.opensearch.core.common.io.stream.StreamInput;
import org.opensearch.core.common.io.stream.StreamOutput;
import org.opensearch.core.xcontent.XContentBuilder;
import org.opensearch.index.mapper.MappedFieldType;
import org.opensearch.index.query.AbstractQueryBuilder;
import org.opensearch.index.query.QueryBuilder;
import org.opensearch.index.query.QueryBuilderVisitor;
import org.opensearch.index.query.QueryRewriteContext;
import org.opensearch.index.query.QueryShardContext;
import org.opensearch.index.query.QueryShardException;

/** The {@code jlann} query as it travels between nodes, and as each shard hands it to Lucene. */
public final class JlannQueryBuilder extends AbstractQueryBuilder<JlannQueryBuilder> {
  public static final String NAME = "jlann";

  /** The k-NN plug-in's limit, and OpenSearch's default for the hits of one request. */
  static final int MAX_K = 10_000;

  private final String field;
  private final float[] vector;
  private final int k;
  private final Accuracy accuracy;
  private final @Nullable QueryBuilder filter;
  private final boolean expandNested;
  private final boolean ignoreUnmapped;

  JlannQueryBuilder(
      String field,
      float[] vector,
      int k,
      Accuracy accuracy,
      @Nullable QueryBuilder filter,
      boolean expandNested,
      boolean ignoreUnmapped) {
    if (k < 1 || k > MAX_K) {
      throw badK(Integer.toString(k));
    }
    this.field = field;
    this.vector = vector;
    this.k = k;
    this.accuracy = accuracy;
    this.filter = filter;
    this.expandNested = expandNested;
    this.ignoreUnmapped = ignoreUnmapped;
  }

  public JlannQueryBuilder(StreamInput in) throws IOException {
    super(in);
    field = in.readString();
    vector = in.readFloatArray();
    k = in.readVInt();
    accuracy = Accuracy.parse(in.readString());
    filter = in.readOptionalNamedWriteable(QueryBuilder.class);
    expandNested = in.readBoolean();
    ignoreUnmapped = in.readBoolean();
  }

  static IllegalArgumentException badK(String k) {
    return new IllegalArgumentException(
        "[k] must be a whole number from 1 to " + MAX_K + ", but is " + k);
  }

  @Override
  protected void doWriteTo(StreamOutput out) throws IOException {
    out.writeString(field);
    out.writeFloatArray(vector);
    out.writeVInt(k);
    out.writeString(accuracy.toString());
    out.writeOptionalNamedWriteable(filter);
    out.writeBoolean(expandNested);
    out.writeBoolean(ignoreUnmapped);
  }

  @Override
  protected void doXContent(XContentBuilder json, Params params) throws IOException {
    json.startObject(NAME).startObject(field);
    json.field("vector", vector).field("k", k).field("accuracy", accuracy.toString());
    if (filter != null) {
      json.field("filter", filter, params);
    }
    json.field("expand_nested_docs", expandNested).field("ignore_unmapped", ignoreUnmapped);
    printBoostAndQueryName(json);
    json.endObject().endObject();
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // A query that does not change returns itself.
  protected QueryBuilder doRewrite(QueryRewriteContext context) throws IOException {
    QueryBuilder rewritten = filter == null ? null : filter.rewrite(context);
    // The caller copies the boost and the name.
    return rewritten == filter
        ? this
        : new JlannQueryBuilder(
            field, vector, k, accuracy, rewritten, expandNested, ignoreUnmapped);
  }

  @Override
  protected Query doToQuery(QueryShardContext context) throws IOException {
    MappedFieldType mapped = context.getFieldType(field);
    if (mapped == null && ignoreUnmapped) {
      return Queries.newMatchNoDocsQuery("the field is not mapped");
    }
    if (mapped == null || !(mapped.unwrap() instanceof VectorFieldType type)) {
      throw new QueryShardException(
          context, "field [{}] is not mapped as [{}]", field, VectorFieldType.NAME);
    }
    NestedScopes scopes = new NestedScopes(context, type.name());
    if (scopes.isNested() && context.nestedScope().getObjectMapper() == null) {
      throw new QueryShardException(
          context, "field [{}] is in a nested object, so it needs a [nested] query", field);
    }
    VectorSearch search =
        new VectorSearch(
            type.name(), type.similarity(), type.check(vector), k, accuracy, toFilter(scopes));
    if (context.isInnerHitQuery()) {
      // Inner hits are fetched in a later request. A second approximate search could miss the hit.
      return search.scoreAll(Queries.newMatchAllQuery());
    }
    return new DeferredQuery(
        scopes.isNested() && context.getParentFilter() != null
            ? new ParentSearch(search, context.getParentFilter(), expandNested)
            : search);
  }

  private @Nullable Query toFilter(NestedScopes scopes) throws IOException {
    // OpenSearch cuts a range or match_all query short if it is rewritten on its own, as it then
    // takes it for the request's whole query. Inside a Boolean query it is left complete.
    return filter == null
        ? null
        : new BooleanQuery.Builder().add(scopes.toFilter(filter), Occur.FILTER).build();
  }

  @Override
  public void visit(QueryBuilderVisitor visitor) {
    visitor.accept(this);
    QueryBuilderVisitor inner = filter == null ? null : visitor.getChildVisitor(Occur.FILTER);
    if (filter != null && inner != null) {
      filter.visit(inner);
    }
  }

  @Override
  public String getWriteableName() {
    return NAME;
  }

  @Override
  protected boolean doEquals(JlannQueryBuilder that) {
    return field.equals(that.field)
        && Arrays.equals(vector, that.vector)
        && k == that.k
        && accuracy.equals(that.accuracy)
        && Objects.equals(filter, that.filter)
        && expandNested == that.expandNested
        && ignoreUnmapped == that.ignoreUnmapped;
  }

  @Override
  protected int doHashCode() {
    return Objects.hash(
        field, Arrays.hashCode(vector), k, accuracy, filter, expandNested, ignoreUnmapped);
  }
}
