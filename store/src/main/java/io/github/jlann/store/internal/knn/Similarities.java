package io.github.jlann.store.internal.knn;

import io.github.jlann.index.internal.rows.Geometry;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.VectorEncoding;
import org.apache.lucene.index.VectorSimilarityFunction;
import org.apache.lucene.util.VectorUtil;

/** Translates between Lucene's similarities and JLANN's metrics. */
public final class Similarities {
  /** What Lucene divides a product of bytes by, for each dimension. */
  private static final double BYTE_PRODUCT_RANGE = 1 << 15;

  private Similarities() {}

  public static Geometry geometryOf(FieldInfo field) {
    return switch (field.getVectorSimilarityFunction()) {
      case EUCLIDEAN -> Geometry.EUCLIDEAN;
      case COSINE -> Geometry.COSINE;
      case DOT_PRODUCT, MAXIMUM_INNER_PRODUCT -> Geometry.DOT;
    };
  }

  /** Lucene has no Manhattan similarity; only the segment records that metric. */
  public static VectorSimilarityFunction similarityOf(Geometry geometry) {
    return switch (geometry) {
      case EUCLIDEAN, MANHATTAN -> VectorSimilarityFunction.EUCLIDEAN;
      case COSINE -> VectorSimilarityFunction.COSINE;
      case DOT -> VectorSimilarityFunction.MAXIMUM_INNER_PRODUCT;
    };
  }

  /** Lucene's score for a squared distance, 1 - cosine, or minus a dot product. */
  static float luceneScore(FieldInfo field, double score) {
    return switch (field.getVectorSimilarityFunction()) {
      case EUCLIDEAN -> 1 / (1 + (float) score);
      case COSINE -> Math.max(0, (float) (1 - score / 2));
      case MAXIMUM_INNER_PRODUCT -> VectorUtil.scaleMaxInnerProductScore((float) -score);
      case DOT_PRODUCT ->
          field.getVectorEncoding() == VectorEncoding.BYTE
              ? (float) (0.5 - score / BYTE_PRODUCT_RANGE / field.getVectorDimension())
              : Math.max(0, (float) ((1 - score) / 2));
    };
  }

  /** A score that no row exceeds whose {@link #luceneScore} is at least this. */
  static double worstScore(FieldInfo field, float luceneScore) {
    if (!(luceneScore > Float.MIN_NORMAL)) {
      return Double.POSITIVE_INFINITY;
    }
    // Lucene's scores are floats, so a few steps less covers their rounding.
    double least = luceneScore - 4.0 * Math.ulp(luceneScore);
    return switch (field.getVectorSimilarityFunction()) {
      case EUCLIDEAN -> 1 / least - 1;
      case COSINE -> 2 * (1 - least);
      case MAXIMUM_INNER_PRODUCT -> least < 1 ? 1 / least - 1 : 1 - least;
      case DOT_PRODUCT ->
          field.getVectorEncoding() == VectorEncoding.BYTE
              ? (0.5 - least) * BYTE_PRODUCT_RANGE * field.getVectorDimension()
              : 1 - 2 * least;
    };
  }

  public static float[] toFloats(byte[] vector) {
    float[] floats = new float[vector.length];
    for (int i = 0; i < floats.length; i++) {
      floats[i] = vector[i];
    }
    return floats;
  }
}
