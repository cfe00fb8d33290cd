package io.github.jlann.embed;

import io.github.jlann.embed.internal.transform.Fingerprint;
import io.github.jlann.embed.internal.transform.Recipe;
import io.github.jlann.kernels.internal.concurrent.Workers;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * A transform as text. Version 1, which every later release must read, is these words with any
 * white space between them:
 *
 * <pre>
 * jlann-transform version=1 STEP... fingerprint=HEX
 * STEP: type=NAME inputs=N outputs=M norm=NORM seed=S precondition=BOOL [density=Q] [seed-size=C]
 * </pre>
 *
 * Every setting that the type has is written, so that no default is part of the format.
 */
final class SavedForm {
  private static final String MAGIC = "jlann-transform";
  private static final int VERSION = 1;
  private static final String BYTE_ORDER_MARK = "\uFEFF";

  private final Deque<String> words;

  private SavedForm(List<String> words) {
    this.words = new ArrayDeque<>(words);
  }

  static String write(List<Recipe> steps, Transform transform) {
    String settings =
        steps.stream()
            .map(SavedForm::describe)
            .collect(Collectors.joining(" ", MAGIC + " version=" + VERSION + " ", ""));
    return settings + " fingerprint=" + fingerprint(settings, transform);
  }

  static Fingerprint fingerprint(String settings, Transform transform) {
    return Fingerprint.of(settings, transform.inputDimension(), transform.norm(), transform::probe);
  }

  private static String describe(Recipe step) {
    return "type=%s inputs=%s outputs=%s norm=%s seed=%s precondition=%s%s%s"
        .formatted(
            step.type(),
            step.inputs(),
            step.outputs(),
            step.norm(),
            step.seed(),
            step.preconditioned(),
            step.density() == Recipe.UNSET ? "" : " density=" + step.density(),
            step.seedSize() == Recipe.UNSET ? "" : " seed-size=" + step.seedSize());
  }

  static Transform read(String text) {
    List<String> words = List.of(text.replace(BYTE_ORDER_MARK, "").strip().split("\\s+"));
    if (!words.getFirst().equals(MAGIC)) {
      throw new IllegalArgumentException(
          "this is not a saved transform: it does not start with " + MAGIC);
    }
    String settings = String.join(" ", words.subList(0, words.size() - 1));
    return new SavedForm(words.subList(1, words.size())).transform(settings);
  }

  private Transform transform(String settings) {
    int version = value("version", Integer::valueOf);
    if (version != VERSION) {
      throw new IllegalArgumentException(
          "the saved transform has version %s, but this release reads only version %s"
              .formatted(version, VERSION));
    }
    List<Recipe> steps = new ArrayList<>();
    do {
      steps.add(step());
    } while (isNext("type"));
    Fingerprint saved = value("fingerprint", Fingerprint::parse);
    if (!words.isEmpty()) {
      throw damaged("more follows its fingerprint");
    }
    Transform transform =
        steps.stream()
            .map(step -> new Transform(step, Workers.all()))
            .reduce(Transform::andThen)
            .orElseThrow();
    if (!saved.matches(fingerprint(settings, transform))) {
      throw damaged("its fingerprint is not that of the matrix that its settings give");
    }
    return transform;
  }

  private Recipe step() {
    return new Recipe(
        oneOf("type", TransformType.values()),
        value("inputs", Integer::valueOf),
        value("outputs", Integer::valueOf),
        oneOf("norm", Norm.values()),
        value("seed", Long::valueOf),
        oneOf("precondition", new Boolean[] {false, true}),
        isNext("density") ? value("density", Double::valueOf) : Recipe.UNSET,
        isNext("seed-size") ? value("seed-size", Integer::valueOf) : Recipe.UNSET);
  }

  private boolean isNext(String key) {
    return !words.isEmpty() && words.getFirst().startsWith(key + "=");
  }

  private <T> T value(String key, Function<String, T> parser) {
    if (!isNext(key)) {
      throw damaged("its " + key + " is missing");
    }
    try {
      return parser.apply(words.removeFirst().substring(key.length() + 1));
    } catch (NumberFormatException e) {
      throw damaged("its " + key + " is not a valid number");
    }
  }

  private <T> T oneOf(String key, T[] choices) {
    String name = value(key, Function.identity());
    return Arrays.stream(choices)
        .filter(choice -> String.valueOf(choice).equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "the %s of the saved transform is not one that this release knows: %s"
                        .formatted(key, Arrays.toString(choices))));
  }

  private static IllegalArgumentException damaged(String cause) {
    return new IllegalArgumentException("the saved transform is damaged: " + cause);
  }
}
