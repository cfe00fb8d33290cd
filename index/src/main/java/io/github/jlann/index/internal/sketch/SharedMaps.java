package io.github.jlann.index.internal.sketch;

import io.github.jlann.embed.internal.product.LinearMap;
import io.github.jlann.embed.internal.transform.TransformSpec;
import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.Map;

/**
 * A cache of the transforms' matrices, so that segments with the same transform share one. A matrix
 * is dropped when no segment refers to it.
 *
 * <p>It is static because nothing could own it: Lucene makes each segment's reader on its own, and
 * a dense matrix takes megabytes and seconds to draw. A matrix is a pure function of its
 * specification, so no answer depends on what the cache holds.
 */
public final class SharedMaps {
  private static final Map<TransformSpec, WeakReference<LinearMap>> MAPS = new HashMap<>();

  private SharedMaps() {}

  public static LinearMap of(TransformSpec transform) {
    synchronized (MAPS) {
      WeakReference<LinearMap> known = MAPS.get(transform);
      LinearMap map = known == null ? null : known.get();
      if (map != null) {
        return map;
      }
    }
    // Drawing can take seconds, so it is done outside the lock. A race only draws a matrix twice.
    LinearMap map = transform.create();
    synchronized (MAPS) {
      MAPS.values().removeIf(reference -> reference.refersTo(null));
      MAPS.put(transform, new WeakReference<>(map));
    }
    return map;
  }
}
