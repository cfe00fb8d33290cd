package io.github.jlann.spark;

import io.github.jlann.embed.Transform;
import java.lang.ref.SoftReference;
import java.util.HashMap;
import java.util.Map;

/** The transforms that this JVM has drawn, kept while memory allows, so that tasks share them. */
final class DrawnTransforms {
  private static final Map<String, SoftReference<Transform>> DRAWN = new HashMap<>();

  private DrawnTransforms() {}

  static synchronized Transform of(String saved) {
    SoftReference<Transform> known = DRAWN.get(saved);
    Transform transform = known == null ? null : known.get();
    if (transform == null) {
      transform = Transform.restore(saved);
      DRAWN.values().removeIf(reference -> reference.refersTo(null));
      DRAWN.put(saved, new SoftReference<>(transform));
    }
    return transform;
  }
}
