package io.github.jlann.opensearch.internal.mapper;

import io.github.jlann.opensearch.internal.JlannSettings;
import io.github.jlann.query.Layout;
import io.github.jlann.query.Precision;
import java.io.IOException;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.apache.lucene.document.KnnFloatVectorField;
import org.opensearch.core.xcontent.XContentParser;
import org.opensearch.index.mapper.FieldMapper;
import org.opensearch.index.mapper.MapperParsingException;
import org.opensearch.index.mapper.MappingLookup;
import org.opensearch.index.mapper.ObjectMapper;
import org.opensearch.index.mapper.ParametrizedFieldMapper;
import org.opensearch.index.mapper.ParseContext;

/** Reads the mapping of a vector field, and turns its values into Lucene's vector fields. */
public final class VectorFieldMapper extends ParametrizedFieldMapper {
  public static final TypeParser PARSER =
      new TypeParser(
          (name, context) -> {
            if (!JlannSettings.ENABLED.get(context.getSettings())) {
              throw refusal(name, "needs an index that was created with [index.jlann] set to true");
            }
            if (context.isWithinMultiField()) {
              throw refusal(name, "cannot be a multi-field");
            }
            return new Builder(name);
          });

  private final int dimension;
  private final SpaceType space;
  private final Layout layout;
  private final Precision precision;

  private VectorFieldMapper(Builder builder, VectorFieldType type, MultiFields fields, CopyTo to) {
    super(builder.name(), type, fields, to);
    dimension = builder.dimension.get();
    space = builder.space.get();
    layout = builder.layout.get();
    precision = builder.precision.get();
  }

  private static MapperParsingException refusal(String field, String cause) {
    return new MapperParsingException(
        "field [" + field + "] of type [" + VectorFieldType.NAME + "] " + cause);
  }

  @Override
  protected void doValidate(MappingLookup mappings) {
    // Both would parse the value a second time, when the parser has already passed it.
    if (multiFields.iterator().hasNext() || !copyTo.copyToFields().isEmpty()) {
      throw refusal(name(), "takes neither [fields] nor [copy_to]");
    }
    String scope = mappings.getNestedScope(name());
    ObjectMapper nested = scope == null ? null : mappings.objectMappers().get(scope);
    if (nested != null
        && (nested.nested().isIncludeInParent() || nested.nested().isIncludeInRoot())) {
      throw refusal(name(), "cannot be included in a parent, which would get several vectors");
    }
  }

  @Override
  public boolean parsesArrayValue() {
    return true;
  }

  @Override
  protected void parseCreateField(ParseContext context) throws IOException {
    if (context.parser().currentToken() == XContentParser.Token.VALUE_NULL) {
      return;
    }
    float[] vector = fieldType().check(VectorParser.parse(context.parser(), dimension));
    if (context.doc().getByKey(name()) != null) {
      throw new IllegalArgumentException(
          "field [" + name() + "] takes one vector; for several, put it in a [nested] object");
    }
    context.doc().addWithKey(name(), new KnnFloatVectorField(name(), vector, space.similarity()));
  }

  @Override
  public VectorFieldType fieldType() {
    return (VectorFieldType) super.fieldType();
  }

  @Override
  protected String contentType() {
    return VectorFieldType.NAME;
  }

  @Override
  public ParametrizedFieldMapper.Builder getMergeBuilder() {
    return new Builder(simpleName()).init(this);
  }

  private static final class Builder extends ParametrizedFieldMapper.Builder {
    private final Parameter<Integer> dimension =
        Parameter.intParam("dimension", false, mapper -> cast(mapper).dimension, 0);
    private final Parameter<SpaceType> space =
        choice("space_type", SpaceType.L2, mapper -> cast(mapper).space);
    private final Parameter<Layout> layout =
        choice("layout", Layout.CELLS, mapper -> cast(mapper).layout);
    private final Parameter<Precision> precision =
        choice("precision", Precision.LOSSLESS, mapper -> cast(mapper).precision);
    private final Parameter<Map<String, String>> meta = Parameter.metaParam();

    Builder(String name) {
      super(name);
    }

    private static VectorFieldMapper cast(FieldMapper mapper) {
      return (VectorFieldMapper) mapper;
    }

    /** A parameter that names a constant in lower case, and cannot be updated. */
    private static <E extends Enum<E>> Parameter<E> choice(
        String key, E standard, Function<FieldMapper, E> getter) {
      List<E> constants = List.copyOf(EnumSet.allOf(standard.getDeclaringClass()));
      Function<E, String> label = constant -> constant.name().toLowerCase(Locale.ROOT);
      List<String> labels = constants.stream().map(label).toList();
      return new Parameter<E>(
              key,
              false,
              () -> standard,
              (field, context, value) -> {
                int index = labels.indexOf(value.toString());
                if (index < 0) {
                  throw refusal(
                      field, "needs a [" + key + "] among " + labels + ", but has [" + value + "]");
                }
                return constants.get(index);
              },
              getter)
          .setSerializer((json, name, constant) -> json.field(name, label.apply(constant)), label);
    }

    @Override
    protected List<Parameter<?>> getParameters() {
      return List.of(dimension, space, layout, precision, meta);
    }

    @Override
    public VectorFieldMapper build(BuilderContext context) {
      String field = buildFullName(context);
      if (dimension.get() < 1 || dimension.get() > VectorParser.MAX_DIMENSION) {
        throw refusal(field, "needs a [dimension] from 1 to " + VectorParser.MAX_DIMENSION);
      }
      return new VectorFieldMapper(
          this,
          new VectorFieldType(
              field, dimension.get(), space.get(), layout.get(), precision.get(), meta.get()),
          multiFieldsBuilder.build(this, context),
          copyTo.build());
    }
  }
}
