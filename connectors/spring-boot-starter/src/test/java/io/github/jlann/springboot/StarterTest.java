package io.github.jlann.springboot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.jlann.query.Accuracy;
import io.github.jlann.springai.JlannVectorStore;
import io.micrometer.observation.ObservationRegistry;
import java.io.IOException;
import java.lang.reflect.RecordComponent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.ai.document.Document;
import org.springframework.ai.embedding.BatchingStrategy;
import org.springframework.ai.embedding.Embedding;
import org.springframework.ai.embedding.EmbeddingModel;
import org.springframework.ai.embedding.EmbeddingRequest;
import org.springframework.ai.embedding.EmbeddingResponse;
import org.springframework.ai.vectorstore.SimpleVectorStore;
import org.springframework.ai.vectorstore.VectorStore;
import org.springframework.ai.vectorstore.observation.DefaultVectorStoreObservationConvention;
import org.springframework.ai.vectorstore.observation.VectorStoreObservationConvention;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class StarterTest {
  private static final String PREFIX = "spring.ai.vectorstore.jlann.";

  private final ApplicationContextRunner unconfigured =
      new ApplicationContextRunner()
          .withConfiguration(AutoConfigurations.of(JlannVectorStoreAutoConfiguration.class))
          .withBean(EmbeddingModel.class, LetterCounts::new);

  @TempDir Path folder;

  @EnableAutoConfiguration
  static class Application {
    @Bean
    EmbeddingModel model() {
      return new LetterCounts();
    }
  }

  private ApplicationContextRunner configured() {
    return unconfigured.withPropertyValues(PREFIX + "folder=" + folder);
  }

  private static ConfigurableApplicationContext start(Object location) {
    return SpringApplication.run(
        Application.class,
        "--" + PREFIX + "folder=" + location,
        "--spring.main.banner-mode=off",
        "--logging.level.root=warn");
  }

  @Test
  void onePropertyGivesAnApplicationAStoreThatOutlastsIt() {
    Path missing = folder.resolve("my notes");
    try (ConfigurableApplicationContext first = start(missing)) {
      first.getBean(VectorStore.class).add(List.of(new Document("ferry"), new Document("dog")));
    }
    // The folder takes one writer at a time, so this starts only if the first store was closed.
    try (ConfigurableApplicationContext second = start(missing.toUri())) {
      assertThat(second.getBean(VectorStore.class).similaritySearch("god"))
          .extracting(Document::getText)
          .containsExactly("dog", "ferry");
    }
  }

  @Test
  void propertiesTurnOnKeywordsAndGroups() {
    configured()
        .withPropertyValues(
            PREFIX + "hybrid=true", PREFIX + "keyword-weight=0.75", PREFIX + "group-by=file")
        .run(
            context -> {
              VectorStore store = context.getBean(VectorStore.class);
              store.add(
                  List.of(
                      new Document("dog", Map.of("file", "a")),
                      new Document("dogs", Map.of("file", "a")),
                      new Document("a god of thunder", Map.of("file", "b"))));
              List<Document> found = store.similaritySearch("god");
              assertThat(found)
                  .extracting(Document::getText)
                  .containsExactly("a god of thunder", "dog");
              assertThat(found.getLast().getScore()).isEqualTo(0.25);
            });
  }

  @Test
  void anApplicationsOwnStoreWinsAndNeedsNoProperty() {
    VectorStore own = SimpleVectorStore.builder(new LetterCounts()).build();
    unconfigured
        .withBean("own", VectorStore.class, () -> own)
        .run(context -> assertThat(context).getBean(VectorStore.class).isSameAs(own));
  }

  @Test
  void theTypePropertyChoosesAmongStarters() {
    configured()
        .withPropertyValues("spring.ai.vectorstore.type=pgvector")
        .run(context -> assertThat(context).doesNotHaveBean(VectorStore.class));
    assertThat(folder).isEmptyDirectory();
    configured()
        .withPropertyValues("spring.ai.vectorstore.type=jlann", PREFIX + "accuracy=exact")
        .run(
            context ->
                assertThat(context)
                    .getBean(JlannVectorStore.class)
                    .hasFieldOrPropertyWithValue("settings.accuracy", Accuracy.exact()));
  }

  @ParameterizedTest
  @CsvSource({
    "folder, '', Set it to the folder",
    "folder, classpath:notes, not a class-path resource",
    "keyword-weight, 2, from 0 to 1",
    "accuracy, high, is not 'recall R'",
    "accuracy, recall 95, recall"
  })
  void aBadPropertyIsNamed(String name, String value, String reason) {
    configured()
        .withPropertyValues(PREFIX + name + "=" + value)
        .run(
            context ->
                assertThat(context).getFailure().hasMessageContainingAll(PREFIX + name, reason));
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aMissingFolderIsNamed() {
    unconfigured.run(
        context -> assertThat(context).getFailure().hasMessageContaining(PREFIX + "folder"));
  }

  @Test
  void observationBeansAreUsed() {
    List<String> names = new ArrayList<>();
    ObservationRegistry registry = ObservationRegistry.create();
    registry
        .observationConfig()
        .observationHandler(any -> true)
        .observationPredicate((name, context) -> names.add(name));
    configured()
        .withBean(ObservationRegistry.class, () -> registry)
        .withBean(
            VectorStoreObservationConvention.class,
            () -> new DefaultVectorStoreObservationConvention("custom"))
        .run(context -> context.getBean(VectorStore.class).similaritySearch("a"));
    assertThat(names).containsExactly("custom");
  }

  @Test
  void aBatchingBeanLiftsTheTokenLimitThatTheDocsGive() {
    List<Document> tooLong = List.of(wordsOfOneToken(7400));
    configured()
        .run(
            context -> {
              VectorStore store = context.getBean(VectorStore.class);
              store.add(List.of(wordsOfOneToken(7350)));
              assertThatThrownBy(() -> store.add(tooLong))
                  .isInstanceOf(IllegalArgumentException.class)
                  .hasMessageContaining("maximum number of allowed input tokens");
            });
    configured()
        .withBean(BatchingStrategy.class, () -> documents -> List.of(documents))
        .run(
            context -> {
              VectorStore store = context.getBean(VectorStore.class);
              store.add(tooLong);
              assertThat(store.similaritySearch("a")).hasSize(2);
            });
  }

  @Test
  void everyPropertyIsDescribedForTheIdeAndInTheDocs() throws IOException {
    JsonNode metadata =
        new JsonMapper()
            .readTree(Path.of("target/classes/META-INF/spring-configuration-metadata.json"));
    List<String> expected =
        Arrays.stream(JlannVectorStoreProperties.class.getRecordComponents())
            .map(RecordComponent::getName)
            .map(name -> PREFIX + name.replaceAll("(?=[A-Z])", "-").toLowerCase(Locale.ROOT))
            .toList();
    assertThat(metadata.get("properties").values())
        .allSatisfy(property -> assertThat(property.path("description").asString()).endsWith("."))
        .map(property -> property.get("name").asString())
        .containsExactlyInAnyOrderElementsOf(expected);
    assertThat(metadata.at("/hints/0/values").values())
        .isNotEmpty()
        .map(hint -> hint.get("value").asString())
        .allSatisfy(value -> assertThat(Accuracy.parse(value)).isNotNull());
    assertThat(Files.readString(Path.of("..", "..", "docs", "spring-ai.md"))).contains(expected);
  }

  private static Document wordsOfOneToken(int count) {
    return new Document("a" + " a".repeat(count - 1));
  }

  /** A model that counts each letter. */
  private static final class LetterCounts implements EmbeddingModel {
    @Override
    public EmbeddingResponse call(EmbeddingRequest request) {
      List<Embedding> embeddings = new ArrayList<>();
      for (String text : request.getInstructions()) {
        float[] counts = new float[32];
        text.chars().forEach(letter -> counts[letter % counts.length]++);
        embeddings.add(new Embedding(counts, embeddings.size()));
      }
      return new EmbeddingResponse(embeddings);
    }

    @Override
    public float[] embed(Document document) {
      return embed(document.getText());
    }
  }
}
