package io.github.jlann.opensearch.node;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.lucene.document.KnnFloatVectorField;
import org.apache.lucene.search.Query;
import org.apache.lucene.util.ArrayUtil;
import org.opensearch.core.xcontent.XContentParser;
import org.opensearch.index.mapper.MappedFieldType;
import org.opensearch.index.mapper.ParametrizedFieldMapper;
import org.opensearch.index.mapper.ParseContext;
import org.opensearch.index.mapper.SourceValueFetcher;
import org.opensearch.index.mapper.TextSearchInfo;
import org.opensearch.index.mapper.ValueFetcher;
import org.opensearch.index.query.QueryShardContext;
import org.opensearch.search.lookup.SearchLookup;

/**
 * A Euclidean vector field in the codec's own format: Lucene's HNSW, with 16 links and a beam of
 * 100. With {@code "index": false} a vector is parsed and dropped, which leaves OpenSearch's work.
 */
final class HnswFieldMapper extends ParametrizedFieldMapper {
  static final String NAME = "hnsw_vector";
  static final TypeParser PARSER = new TypeParser((name, context) -> new Builder(name));

  private HnswFieldMapper(String name, MappedFieldType type) {
    super(name, type, MultiFields.empty(), CopyTo.empty());
  }

  static float[] parseVector(XContentParser parser) throws IOException {
    float[] vector = new float[1024];
    int size = 0;
    while (parser.nextToken() != XContentParser.Token.END_ARRAY) {
      vector = ArrayUtil.grow(vector, size + 1);
      vector[size++] = parser.floatValue();
    }
    return Arrays.copyOf(vector, size);
  }

  @Override
  public boolean parsesArrayValue() {
    return true;
  }

  @Override
  protected void parseCreateField(ParseContext context) throws IOException {
    float[] vector = parseVector(context.parser());
    if (fieldType().isSearchable()) {
      context.doc().add(new KnnFloatVectorField(name(), vector));
    }
  }

  @Override
  protected String contentType() {
    return NAME;
  }

  @Override
  public ParametrizedFieldMapper.Builder getMergeBuilder() {
    return new Builder(simpleName()).init(this);
  }

  private static final class Builder extends ParametrizedFieldMapper.Builder {
    private final Parameter<Boolean> indexed =
        Parameter.indexParam(mapper -> mapper.fieldType().isSearchable(), true);

    Builder(String name) {
      super(name);
    }

    @Override
    protected List<Parameter<?>> getParameters() {
      return List.of(indexed);
    }

    @Override
    public HnswFieldMapper build(BuilderContext context) {
      return new HnswFieldMapper(name, new HnswFieldType(buildFullName(context), indexed.get()));
    }
  }

  private static final class HnswFieldType extends MappedFieldType {
    HnswFieldType(String name, boolean indexed) {
      super(name, indexed, false, false, TextSearchInfo.NONE, Map.of());
    }

    @Override
    public ValueFetcher valueFetcher(QueryShardContext context, SearchLookup all, String format) {
      return SourceValueFetcher.identity(name(), context, format);
    }

    @Override
    public String typeName() {
      return NAME;
    }

    @Override
    public Query termQuery(Object value, QueryShardContext context) {
      throw new IllegalArgumentException("a vector has no terms");
    }
  }
}
