package io.github.jlann.index.internal.sketch;

import io.github.jlann.embed.internal.product.LinearMap;
import io.github.jlann.embed.internal.transform.TransformSpec;
import org.jspecify.annotations.Nullable;

/**
 * Applies a transform to the points of one frame, which gives each point's <em>image</em>. Reused
 * by one thread.
 */
public final class PointEmbedder {
  private final TransformSpec transform;
  private final LinearMap.Block block;
  private float @Nullable [] originImage;

  public PointEmbedder(TransformSpec transform, LinearMap map) {
    this.transform = transform;
    block = map.newBlock(1);
  }

  /**
   * Writes the image of a probe's point. The point is a q - b o, for the query q, the frame's
   * origin o and two factors a and b. The transform A is linear, so the image is a A q - b A o, and
   * A q can come from the {@link Probe#sharedImages images that all segments share}, if there are
   * any.
   */
  public void embed(Probe probe, float[] image) {
    assert image.length == transform.outputs();
    QueryImages shared = probe.sharedImages;
    if (shared == null) {
      apply(probe.point(), image);
      return;
    }
    if (originImage == null) {
      originImage = imageOf(probe.frame.origin());
    }
    float[] origin = originImage;
    float[] direction = shared.of(transform, this::imageOf);
    float directionFactor = (float) (probe.queryFactor * shared.length());
    float originFactor = (float) probe.originFactor;
    for (int i = 0; i < image.length; i++) {
      image[i] = directionFactor * direction[i] - originFactor * origin[i];
    }
  }

  private float[] imageOf(float[] vector) {
    float[] image = new float[transform.outputs()];
    apply(vector, image);
    return image;
  }

  private void apply(float[] vector, float[] image) {
    block.load(0, vector);
    block.finish(1).getRow(0, image);
  }
}
