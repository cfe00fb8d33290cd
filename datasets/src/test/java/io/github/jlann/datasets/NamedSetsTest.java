package io.github.jlann.datasets;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import io.github.jlann.datasets.internal.named.BenchmarkSet;
import io.github.jlann.datasets.internal.named.NamedSets;
import io.github.jlann.datasets.internal.truth.Distance;
import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NamedSetsTest {
  @TempDir Path folder;

  private BenchmarkSet load(String name, String site) throws IOException {
    return NamedSets.load(
        name, folder.resolve("cache"), unused -> {}, site, folder.resolve("absent"));
  }

  @Test
  void downloadsOnceAndCachesOnlyRealSets() throws IOException {
    Path served = folder.resolve("set.hdf5");
    try (WritableHdfFile file = HdfFile.write(served)) {
      file.putDataset("train", Fixtures.ROWS);
      file.putDataset("test", new float[][] {{1, 0, -3}});
      file.putDataset("neighbors", new int[][] {{1, 0}});
      file.putAttribute("distance", "angular");
    }
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          byte[] body =
              exchange.getRequestURI().getPath().equals("/glove-25-angular.hdf5")
                  ? Files.readAllBytes(served)
                  : "<html>".getBytes(UTF_8);
          exchange.sendResponseHeaders(200, body.length);
          exchange.getResponseBody().write(body);
          exchange.close();
        });
    server.start();
    String site = "http://127.0.0.1:" + server.getAddress().getPort();
    try {
      assertThatThrownBy(() -> load("sift", site))
          .hasMessageContaining("not an ann-benchmarks file");
      assertThat(folder.resolve("cache")).isEmptyDirectory();
      assertThat(load("glove-25", site).base()).isDeepEqualTo(Fixtures.ROWS);
    } finally {
      server.stop(0);
    }
    BenchmarkSet cached = load("glove-25-angular", site);
    assertThat(cached.distance()).isEqualTo(Distance.COSINE);
    assertThat(cached.neighbors().orElseThrow()).isDeepEqualTo(new int[][] {{1, 0}});
  }

  @Test
  void prefersAnInstalledFashionMnist() throws IOException {
    byte[] images = Fixtures.bytes("\0\0\10\3\0\0\0\2\0\0\0\1\0\0\0\2\1\2\3\4");
    Files.write(folder.resolve("train-images-idx3-ubyte.gz"), images);
    Files.write(folder.resolve("t10k-images-idx3-ubyte.gz"), images);
    assertThat(NamedSets.load("fashion-mnist", folder, unused -> {}, "unused", folder).base())
        .isDeepEqualTo(new float[][] {{1, 2}, {3, 4}});
  }

  @ParameterizedTest
  @ValueSource(strings = {"gaussian", "clusters", "low-rank", "sparse"})
  void syntheticSetsFollowTheirSeed(String kind) throws IOException {
    String name = "synthetic-" + kind + "-50x8-seed";
    float[][] base = load(name + 1, "unused").base();
    assertThat(base).hasDimensions(50, 8).isDeepEqualTo(load(name + 1, "unused").base());
    assertThat(Arrays.deepEquals(base, load(name + 2, "unused").base())).isFalse();
  }
}
