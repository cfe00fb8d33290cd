package io.github.jlann.datasets.internal.named;

import io.github.jlann.datasets.internal.array.Hdf5File;
import io.github.jlann.datasets.internal.io.Messages;
import io.github.jlann.datasets.internal.write.PendingFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** The dense sets that ann-benchmarks publishes, and their download. */
public final class AnnBenchmarks {
  private record Entry(String shortName, String fullName) {}

  private static final List<Entry> SETS =
      List.of(
          new Entry("fashion-mnist", "fashion-mnist-784-euclidean"),
          new Entry("mnist", "mnist-784-euclidean"),
          new Entry("sift", "sift-128-euclidean"),
          new Entry("gist", "gist-960-euclidean"),
          new Entry("glove-25", "glove-25-angular"),
          new Entry("glove-50", "glove-50-angular"),
          new Entry("glove-100", "glove-100-angular"),
          new Entry("glove-200", "glove-200-angular"),
          new Entry("nytimes", "nytimes-256-angular"),
          new Entry("lastfm", "lastfm-64-dot"),
          new Entry("deep-image", "deep-image-96-angular"));

  private static final int TIMEOUT_MILLIS = 30_000;

  private AnnBenchmarks() {}

  public static List<String> shortNames() {
    return SETS.stream().map(Entry::shortName).toList();
  }

  /** Returns the published name for a short or full name. */
  public static Optional<String> fullName(String name) {
    return SETS.stream()
        .filter(
            set -> set.shortName().equalsIgnoreCase(name) || set.fullName().equalsIgnoreCase(name))
        .map(Entry::fullName)
        .findFirst();
  }

  /** Returns the address of the folder to download from. */
  public static String site() {
    String mirror = System.getenv("JLANN_DATASETS_URL");
    return mirror != null && !mirror.isBlank() ? mirror : "https://ann-benchmarks.com";
  }

  /** Fetches the file of the target's name. Only a complete benchmark file reaches the target. */
  public static void download(String site, Path target, Consumer<String> notes) throws IOException {
    String address = site + (site.endsWith("/") ? "" : "/") + target.getFileName();
    notes.accept("downloading " + address + " to " + target);
    try {
      Files.createDirectories(target.toAbsolutePath().getParent());
      try (PendingFile file = PendingFile.create(target)) {
        fetch(address, file.stream());
        if (Hdf5File.benchmark(file.flush()).isEmpty()) {
          throw new IOException("the answer is not an ann-benchmarks file");
        }
        file.commit();
      }
    } catch (IOException | IllegalArgumentException e) {
      throw new IOException(
          "cannot download "
              + address
              + ": "
              + Messages.cause(e)
              + "; set JLANN_DATASETS_URL to a mirror, or save the file as "
              + target,
          e);
    }
  }

  // Unlike HttpClient, a URL connection can time out on a body that stalls.
  private static void fetch(String address, OutputStream out) throws IOException {
    if (!(URI.create(address).toURL().openConnection() instanceof HttpURLConnection connection)) {
      throw new IOException("not an HTTP address");
    }
    connection.setConnectTimeout(TIMEOUT_MILLIS);
    connection.setReadTimeout(TIMEOUT_MILLIS);
    connection.setRequestProperty("User-Agent", "jlann");
    try {
      if (connection.getResponseCode() != HttpURLConnection.HTTP_OK) {
        throw new IOException("HTTP status " + connection.getResponseCode());
      }
      try (InputStream body = connection.getInputStream()) {
        long received = body.transferTo(out);
        if (received < connection.getContentLengthLong()) {
          throw new IOException(
              "it ended after " + received + " of " + connection.getContentLengthLong() + " bytes");
        }
      }
    } finally {
      connection.disconnect();
    }
  }
}
