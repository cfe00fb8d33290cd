package io.github.jlann.embed;

import java.util.EnumSet;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.Arguments;

/** The types that tests go through, and the norms that each is meant to serve. */
final class Types {
  static final Set<TransformType> L2_ONLY =
      EnumSet.of(
          TransformType.ROTATION,
          TransformType.SRHT,
          TransformType.FOURIER,
          TransformType.RADEMACHER,
          TransformType.ACHLIOPTAS);

  private Types() {}

  /** Every type that can reduce, with each of its norms. */
  static Stream<Arguments> reducing() {
    return Stream.concat(withNorms(TransformType.COMPOSED), staged());
  }

  /** Those of them whose outputs have the same bits everywhere. */
  static Stream<Arguments> staged() {
    return EnumSet.range(TransformType.SRHT, TransformType.ORTHOGONAL).stream()
        .flatMap(Types::withNorms);
  }

  private static Stream<Arguments> withNorms(TransformType type) {
    return Stream.of(Norm.values())
        .filter(norm -> norm == Norm.L2 || !L2_ONLY.contains(type))
        .map(norm -> Arguments.of(type, norm));
  }
}
