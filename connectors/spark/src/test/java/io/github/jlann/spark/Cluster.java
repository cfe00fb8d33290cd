package io.github.jlann.spark;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.hadoop.fs.FileUtil;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/** Gives every test the same session, on two executor JVMs, and stops it after the last. */
final class Cluster implements ParameterResolver {
  /** The pom sets this, and the variables that keep every port on loopback. */
  private static final String HOME = "SPARK_HOME";

  /** Where {@link RemoteFileSystem} keeps its files. */
  static Path remoteRoot() {
    return Path.of(System.getenv(HOME), "remote");
  }

  /** Where the executors spill. */
  static Path localDir() {
    return Path.of(System.getenv(HOME), "local");
  }

  @Override
  public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
    return parameter.getParameter().getType() == SparkSession.class;
  }

  @Override
  public SparkSession resolveParameter(ParameterContext parameter, ExtensionContext context) {
    return context
        .getRoot()
        .getStore(ExtensionContext.Namespace.GLOBAL)
        .getOrComputeIfAbsent(Cluster.class, absent -> start(), SparkSession.class);
  }

  private static SparkSession start() {
    if (!"127.0.0.1".equals(System.getenv("SPARK_LOCAL_IP"))) {
      throw new IllegalStateException("these tests need the environment that the pom sets");
    }
    Path home = Path.of(System.getenv(HOME));
    FileUtil.fullyDelete(home.toFile());
    try {
      Files.createDirectories(home.resolve("jars"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return SparkSession.builder()
        .appName("jlann")
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.master.rest.enabled", false)
        .config("spark.ui.enabled", false)
        .master("local-cluster[2,1,1024]")
        .config("spark.executorEnv.JAVA_HOME", System.getProperty("java.home"))
        .config("spark.executor.extraClassPath", System.getProperty("java.class.path"))
        .config("spark.executor.extraJavaOptions", "-XX:+UseSerialGC -XX:TieredStopAtLevel=1")
        .config("spark.scheduler.minRegisteredResourcesRatio", 1)
        .config("spark.scheduler.maxRegisteredResourcesWaitingTime", "5min")
        .config("spark.cores.max", 2)
        .config("spark.default.parallelism", 2)
        .config("spark.sql.shuffle.partitions", 2)
        .config("spark.locality.wait", 0)
        .config("spark.task.maxFailures", 3)
        .config("spark.network.timeout", "10min")
        .config("spark.worker.timeout", 600)
        .config("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
        .config("spark.local.dir", localDir().toString())
        .config("spark.sql.warehouse.dir", home.resolve("warehouse").toString())
        .config("spark.hadoop.fs.remote.impl", RemoteFileSystem.class.getName())
        .config("spark.hadoop." + RemoteFileSystem.ROOT, remoteRoot().toString())
        .getOrCreate();
  }
}
