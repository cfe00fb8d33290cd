package io.github.jlann.cli;

import io.github.jlann.query.Accuracy;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say how sure a search must be. At most one is given. */
final class AccuracyOptions {
  @Option(
      names = "--recall",
      paramLabel = "R",
      description = "The share of true neighbours to find (default: 0.95).")
  @Nullable Double recall;

  @Option(names = "--effort", paramLabel = "E", description = "A fixed level of work, from 1 up.")
  @Nullable Integer effort;

  @Option(
      names = "--miss-probability",
      paramLabel = "P",
      description = "The most chance of missing each true neighbour.")
  @Nullable Double missProbability;

  @Option(names = "--exact", description = "Compare with every vector.")
  boolean exact;

  Optional<Accuracy> toAccuracy() {
    List<Accuracy> given =
        Stream.of(
                Optional.ofNullable(recall).map(Accuracy::recall),
                Optional.ofNullable(effort).map(Accuracy::effort),
                Optional.ofNullable(missProbability).map(Accuracy::missProbability),
                Optional.of(Accuracy.exact()).filter(_ -> exact))
            .flatMap(Optional::stream)
            .toList();
    if (given.size() > 1) {
      throw new IllegalArgumentException(
          "give only one of --recall, --effort, --miss-probability and --exact");
    }
    return given.stream().findFirst();
  }
}
