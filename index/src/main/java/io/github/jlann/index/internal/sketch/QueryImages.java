package io.github.jlann.index.internal.sketch;

import io.github.jlann.embed.internal.transform.TransformSpec;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * The images of one query's unit vector under the transforms of the segments that it searches. They
 * do not depend on a segment's frame, so each transform is applied once, however many segments use
 * it. For one thread.
 */
public final class QueryImages {
  private final float[] query;
  private final double length;
  private final float[] direction;
  private final Map<TransformSpec, float[]> images = new HashMap<>();

  /** The query must not change afterwards. */
  public QueryImages(float[] query) {
    this.query = query;
    length = Frame.length(query);
    direction = new float[query.length];
    double factor = length == 0 ? 0 : 1 / length;
    for (int i = 0; i < query.length; i++) {
      direction[i] = (float) (query[i] * factor);
    }
  }

  public boolean areOf(float[] other) {
    return Arrays.equals(query, other);
  }

  double length() {
    return length;
  }

  /**
   * The image under a transform. The first call for that transform computes it with {@code map}.
   */
  float[] of(TransformSpec transform, UnaryOperator<float[]> map) {
    return images.computeIfAbsent(transform, absent -> map.apply(direction));
  }
}
