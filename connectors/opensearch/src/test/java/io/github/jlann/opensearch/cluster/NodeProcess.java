package io.github.jlann.opensearch.cluster;

import io.github.jlann.opensearch.node.NodeMain;
import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An OpenSearch node on the loopback interface, in a JVM that has JLANN only from the zip. */
public final class NodeProcess {
  public static final Path ZIP = Path.of(System.getProperty("plugin.zip"));

  /** The jars of a node: none of JLANN's, and none of the client's, which would clash with them. */
  private static final Pattern NODE_JARS =
      Pattern.compile(
          ".*/(org/opensearch/(?!client)|org/apache/(lucene|logging)/|io/netty/|tools/jackson/"
              + "|zstd-jni|snakeyaml|jopt-simple|joda-time|t-digest|HdrHistogram|jna|jzlib"
              + "|reactor-core|reactive-streams|protobuf-java|jakarta.annotation|RoaringBitmap"
              + ").*jar");

  /**
   * The ports are any free ones. Without a list of seed hosts, even an empty one, a node would try
   * the usual ports of this machine; it gets its one peer from a file.
   */
  private static final String SETTINGS =
      """
      network.host: 127.0.0.1
      http.port: 0
      transport.port: 0
      node.portsfile: true
      discovery.seed_hosts: []
      discovery.seed_providers: file
      discovery.find_peers_interval: 100ms
      cluster.routing.allocation.disk.threshold_enabled: false
      """;

  private final Path home;
  private final List<String> flags;
  private Process process;

  /** Installs the plug-in as OpenSearch's tool does: by unpacking it into a folder of its name. */
  public NodeProcess(Path home, String settings, List<String> flags) throws IOException {
    this.home = home.toAbsolutePath();
    this.flags = flags;
    Files.createDirectories(home.resolve("logs"));
    Files.createDirectories(home.resolve("config"));
    Files.writeString(home.resolve("config/opensearch.yml"), SETTINGS + settings);
    Path plugin = Files.createDirectories(home.resolve("plugins/jlann"));
    try (FileSystem zip = FileSystems.newFileSystem(ZIP);
        Stream<Path> files = Files.list(zip.getPath("/"))) {
      for (Path file : files.toList()) {
        Files.copy(file, plugin.resolve(file.getFileName().toString()));
      }
    }
  }

  /** Returns at once. The node knows no peer until {@link #join}. */
  public void start() throws IOException {
    Files.deleteIfExists(home.resolve("logs/http.ports"));
    Files.deleteIfExists(home.resolve("logs/transport.ports"));
    Files.writeString(seeds(), "");
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(flags);
    command.add("-Djava.util.logging.manager=org.apache.logging.log4j.jul.LogManager");
    command.add("-Djava.io.tmpdir=" + home.resolve("logs"));
    command.addAll(List.of("-cp", classPath(), NodeMain.class.getName(), home.toString()));
    process =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(home.resolve("logs/node.log").toFile())
            .start();
  }

  private static String classPath() {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
        .filter(
            entry ->
                entry.endsWith("test-classes")
                    || NODE_JARS.matcher(entry.replace(File.separatorChar, '/')).matches())
        .collect(Collectors.joining(File.pathSeparator));
  }

  private Path seeds() {
    return home.resolve("config/unicast_hosts.txt");
  }

  public void join(NodeProcess manager) throws IOException {
    Files.move(
        Files.writeString(home.resolve("seeds.tmp"), manager.address("transport")),
        seeds(),
        StandardCopyOption.ATOMIC_MOVE);
  }

  /** Waits until the node takes requests. */
  public Rest rest() throws IOException {
    return new Rest("http://" + address("http"));
  }

  private String address(String kind) throws IOException {
    Path file = home.resolve("logs/" + kind + ".ports");
    Await.until("the start of " + home, () -> Files.exists(file) || !process.isAlive());
    if (!process.isAlive()) {
      throw new IOException("the node has ended:\n" + log());
    }
    return Files.readString(file).strip();
  }

  /** All that the node has written since its last start. */
  public String log() throws IOException {
    return Files.readString(home.resolve("logs/node.log"));
  }

  /** The names of the Lucene files in the first shard of an index. */
  public List<String> files(String indexUuid) throws IOException {
    try (Stream<Path> files =
        Files.list(home.resolve("data/nodes/0/indices/" + indexUuid + "/0/index"))) {
      return files.map(file -> file.getFileName().toString()).toList();
    }
  }

  /** Shuts the node down in good order. */
  public void stop() throws IOException, InterruptedException {
    process.getOutputStream().close();
    if (!process.waitFor(1, TimeUnit.MINUTES)) {
      kill();
      throw new IOException("the node did not stop:\n" + log());
    }
  }

  /** Ends the process with no chance to write anything. */
  public void kill() {
    if (process != null) {
      process.destroyForcibly().onExit().join();
    }
  }
}
