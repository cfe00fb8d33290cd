package io.github.jlann.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

@ExtendWith(Cluster.class)
class DocsTest {
  @Test
  void theExampleCompilesAndPrintsWhatItSays(SparkSession spark, @TempDir Path folder)
      throws Exception {
    Matcher block =
        Pattern.compile("```java\\R(.*?// prints ([^\\r\\n]*).*?)```", Pattern.DOTALL)
            .matcher(Files.readString(Path.of("..", "..", "docs", "spark.md")));
    assertThat(block.find()).isTrue();
    Path source = Files.writeString(folder.resolve("Example.java"), block.group(1));
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    String classPath = System.getProperty("java.class.path");
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(
                null,
                output,
                output,
                "-proc:none",
                "--release=21",
                "-cp",
                classPath,
                source.toString());
    assertThat(status).as(output.toString(UTF_8)).isZero();

    PrintStream original = System.out;
    try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
      System.setOut(new PrintStream(output, true, UTF_8));
      loader
          .loadClass("Example")
          .getMethod("run", SparkSession.class, String.class)
          .invoke(null, spark, "remote:/example");
    } finally {
      System.setOut(original);
    }

    assertThat(output.toString(UTF_8).lines()).contains(block.group(2));
    assertThat(ShardedIndex.open(spark, "remote:/example").shards()).isNotEmpty();
  }
}
