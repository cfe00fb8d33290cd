package io.github.jlann.spark;

import io.github.jlann.embed.Norm;
import io.github.jlann.embed.TransformType;
import io.github.jlann.query.Codes;
import io.github.jlann.query.Metric;
import io.github.jlann.store.VectorStore;
import io.github.jlann.store.VectorStoreBuilder;
import java.io.Serializable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A {@link VectorStoreBuilder} that can travel to executors. Null leaves the store's default. */
record StoreSettings(
    Metric metric,
    @Nullable TransformType transform,
    @Nullable Integer sketchDimension,
    @Nullable Codes codes,
    @Nullable Norm ranking,
    long seed)
    implements Serializable {

  VectorStoreBuilder toBuilder() {
    VectorStoreBuilder builder =
        VectorStore.builder().metric(metric).seed(seed).threads(Tasks.threads());
    Optional.ofNullable(transform).ifPresent(builder::transform);
    Optional.ofNullable(sketchDimension).ifPresent(builder::sketchDimension);
    Optional.ofNullable(codes).ifPresent(builder::codes);
    Optional.ofNullable(ranking).ifPresent(builder::ranking);
    return builder;
  }
}
