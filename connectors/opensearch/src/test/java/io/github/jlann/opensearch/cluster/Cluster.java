package io.github.jlann.opensearch.cluster;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.lucene.util.IOUtils;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/**
 * Two data nodes that all tests share. The first manages the cluster, and has the two JVM options
 * that JLANN asks for. The second has neither. Their logs stay in {@code target/cluster}.
 */
public final class Cluster implements AutoCloseable {
  private static final Path FOLDER = Path.of("target/cluster").toAbsolutePath();

  /** A node runs little code twice, so the optimising compiler would only take a core. */
  private static final List<String> FLAGS =
      List.of(
          "-Xms512m",
          "-Xmx512m",
          "-XX:+UseSerialGC",
          "-XX:MetaspaceSize=256m",
          "-XX:+UnlockDiagnosticVMOptions",
          "-XX:-BytecodeVerificationRemote",
          "-XX:TieredStopAtLevel=1",
          "-ea:io.github.jlann...",
          "-ea:org.apache.lucene...");

  private final NodeProcess first;
  private final NodeProcess second;
  private Rest rest;

  private Cluster() throws IOException {
    IOUtils.rm(FOLDER);
    String shared =
        "path.repo: '%s'\nindices.queries.cache.all_segments: true\n"
            .formatted(Files.createDirectories(FOLDER.resolve("snapshots")));
    first =
        new NodeProcess(
            FOLDER.resolve("first"),
            shared + "node.name: first\ncluster.initial_cluster_manager_nodes: first\n",
            flags("--add-modules=jdk.incubator.vector", "--enable-native-access=ALL-UNNAMED"));
    second =
        new NodeProcess(
            FOLDER.resolve("second"), shared + "node.name: second\nnode.roles: data\n", flags());
    first.start();
    startSecond();
  }

  private static List<String> flags(String... own) {
    return Stream.concat(FLAGS.stream(), Stream.of(own)).toList();
  }

  public NodeProcess first() {
    return first;
  }

  public NodeProcess second() {
    return second;
  }

  /** Requests to the first node. */
  public Rest rest() {
    return rest;
  }

  /** Waits until the second node has joined. */
  public void startSecond() throws IOException {
    second.start();
    second.join(first);
    rest = first.rest();
    second.rest().get("/_cluster/health?wait_for_nodes=2&timeout=3m");
  }

  public void restart() throws IOException, InterruptedException {
    second.stop();
    first.stop();
    first.start();
    startSecond();
  }

  @Override
  public void close() {
    second.kill();
    first.kill();
  }

  /**
   * Gives a test the cluster or its {@link Rest}. It starts on first use, and ends with the run.
   */
  public static final class Shared implements ParameterResolver {
    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
      Class<?> type = parameter.getParameter().getType();
      return type == Cluster.class || type == Rest.class;
    }

    @Override
    public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
      Cluster cluster =
          context
              .getRoot()
              .getStore(ExtensionContext.Namespace.GLOBAL)
              .getOrComputeIfAbsent(Cluster.class, absent -> start(), Cluster.class);
      return parameter.getParameter().getType() == Rest.class ? cluster.rest() : cluster;
    }

    private static Cluster start() {
      try {
        return new Cluster();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
