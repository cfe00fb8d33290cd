import ai.onnxruntime.OrtEnvironment;
import dev.langchain4j.data.segment.TextSegment;
import dev.langchain4j.model.embedding.onnx.allminilml6v2q.AllMiniLmL6V2QuantizedEmbeddingModel;
import io.github.jlann.query.Metric;
import io.github.jlann.store.*;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.*;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.lucene.analysis.standard.StandardAnalyzer;

/**
 * Measures keyword, vector and hybrid search on WordNet (Princeton University). Each example
 * sentence is a query, and the one definition that it belongs to is the answer.
 *
 * <p>Arguments: WordNet's dict folder, a folder for cached embeddings, "tune" or "report", and the
 * language to stem, "none", or "standard" for Lucene's StandardAnalyzer. docs/hybrid-search.md has
 * the command.
 */
public class WordNetHybrid {
  private static final int DIMENSION = 384, TUNING = 2000, REPORTED = 3000, K = 10, DEEPEST = 200;

  private record Example(String sentence, int definition) {}

  private record Query(String words, float[] vector, String answer) {}

  public static void main(String[] args) throws Exception {
    Path cache = Files.createDirectories(Path.of(args[1]));
    List<String> definitions = new ArrayList<>();
    List<Example> examples = read(Path.of(args[0]), definitions).subList(0, TUNING + REPORTED);
    float[][] rows = embed(definitions, cache.resolve("definitions.f32"));
    float[][] vectors =
        embed(examples.stream().map(Example::sentence).toList(), cache.resolve("examples.f32"));
    List<Query> queries = new ArrayList<>();
    for (Example example : examples) {
      queries.add(
          new Query(example.sentence(), vectors[queries.size()], "" + example.definition()));
    }
    VectorStoreBuilder builder =
        args[3].equals("standard")
            ? VectorStore.builder().analyzer("standard", new StandardAnalyzer())
            : VectorStore.builder().language(args[3]);
    try (VectorStore store = builder.metric(Metric.COSINE).open(cache.resolve(args[3]))) {
      Iterator<Entry> entries =
          IntStream.range(0, rows.length)
              .mapToObj(row -> Entry.of("" + row, rows[row]).withText(definitions.get(row)))
              .iterator();
      if (store.size() == 0) {
        store.load(() -> entries.hasNext() ? entries.next() : null);
      }
      System.out.println(store.size() + " definitions");
      if (args[2].equals("tune")) {
        tune(store, queries.subList(0, TUNING));
      } else {
        List<Query> reported = queries.subList(TUNING, queries.size());
        report("keywords", store, reported, query -> Search.keywords(query.words(), K));
        report("vectors", store, reported, query -> Search.nearest(query.vector(), K));
        report(
            "hybrid", store, reported, query -> Search.hybrid(query.vector(), query.words(), K));
      }
    }
  }

  /** Collects "word: definition", and returns one example of each that has any, shuffled. */
  private static List<Example> read(Path dict, List<String> definitions) throws IOException {
    Set<String> seen = new HashSet<>();
    List<Example> examples = new ArrayList<>();
    Random random = new Random(1);
    for (String part : List.of("noun", "verb", "adj", "adv")) {
      for (String line :
          Files.readAllLines(dict.resolve("data." + part), StandardCharsets.ISO_8859_1)) {
        if (line.startsWith(" ")) {
          continue;
        }
        String word = line.split(" ")[4].replaceAll("\\(.*\\)", "").replace('_', ' ');
        String[] gloss = line.substring(line.indexOf('|') + 1).split("; (?=\")", 2);
        String text = word + ": " + gloss[0].strip();
        if (seen.add(text)) {
          List<String> sentences =
              Pattern.compile("\"([^\"]*\\w[^\"]*)\"")
                  .matcher(gloss.length > 1 ? gloss[1] : "")
                  .results()
                  .map(quoted -> quoted.group(1))
                  .toList();
          if (!sentences.isEmpty()) {
            examples.add(
                new Example(sentences.get(random.nextInt(sentences.size())), definitions.size()));
          }
          definitions.add(text);
        }
      }
    }
    Collections.shuffle(examples, random);
    return examples;
  }

  private static float[][] embed(List<String> texts, Path file) throws Exception {
    if (!Files.exists(file)) {
      // The model's tokenizer and runtime have telemetry, which is on by default.
      System.setProperty("ai.djl.offline", "true");
      OrtEnvironment.getEnvironment().setTelemetry(false);
      var model = new AllMiniLmL6V2QuantizedEmbeddingModel(Runnable::run);
      ByteBuffer bytes = ByteBuffer.allocate(texts.size() * DIMENSION * Float.BYTES);
      FloatBuffer floats = bytes.order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer();
      texts.forEach(text -> floats.put(model.embed(TextSegment.from(text)).content().vector()));
      Files.write(file, bytes.array());
    }
    FloatBuffer floats =
        ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer();
    if (floats.remaining() != texts.size() * DIMENSION) {
      throw new IOException(file + " is for other texts");
    }
    float[][] vectors = new float[texts.size()][DIMENSION];
    Arrays.stream(vectors).forEach(floats::get);
    return vectors;
  }

  private static void report(
      String name, VectorStore store, List<Query> queries, Function<Query, Search> search)
      throws IOException {
    List<List<String>> rankings = new ArrayList<>();
    for (Query query : queries) {
      rankings.add(ids(store, search.apply(query)));
    }
    System.out.println(name + "\t" + quality(queries, rankings::get));
  }

  /** Fuses the two rankings here, since the store's constant and depth cannot be set. */
  private static void tune(VectorStore store, List<Query> queries) throws IOException {
    List<List<String>> near = new ArrayList<>(), matching = new ArrayList<>();
    for (Query query : queries) {
      near.add(ids(store, Search.nearest(query.vector(), DEEPEST)));
      matching.add(ids(store, Search.keywords(query.words(), DEEPEST)));
    }
    System.out.println("keywords\t" + quality(queries, matching::get));
    System.out.println("vectors\t" + quality(queries, near::get));
    for (int depth : new int[] {20, 50, DEEPEST}) {
      for (int constant : new int[] {2, 5, 10, 20, 60}) {
        for (double weight : new double[] {0.3, 0.4, 0.5, 0.6, 0.7}) {
          IntFunction<List<String>> fused =
              i -> {
                Map<String, Double> scores = new LinkedHashMap<>();
                add(near.get(i), depth, constant, 1 - weight, scores);
                add(matching.get(i), depth, constant, weight, scores);
                return scores.keySet().stream()
                    .sorted(Comparator.comparingDouble(id -> -scores.get(id)))
                    .toList();
              };
          System.out.println(
              "depth %d, constant %d, weight %s\t%s"
                  .formatted(depth, constant, weight, quality(queries, fused)));
        }
      }
    }
  }

  private static void add(
      List<String> ranking, int depth, int constant, double weight, Map<String, Double> scores) {
    for (int rank = 1; rank <= Math.min(depth, ranking.size()); rank++) {
      scores.merge(ranking.get(rank - 1), weight / (constant + rank), Double::sum);
    }
  }

  private static List<String> ids(VectorStore store, Search search) throws IOException {
    return store.search(search).stream().map(Hit::id).toList();
  }

  private static String quality(List<Query> queries, IntFunction<List<String>> rankings) {
    double found = 0, reciprocalRanks = 0;
    for (int i = 0; i < queries.size(); i++) {
      int rank = rankings.apply(i).indexOf(queries.get(i).answer()) + 1;
      if (rank >= 1 && rank <= K) {
        found++;
        reciprocalRanks += 1.0 / rank;
      }
    }
    return String.format(
        Locale.ROOT,
        "recall@10 %.3f\tMRR@10 %.3f",
        found / queries.size(),
        reciprocalRanks / queries.size());
  }
}
