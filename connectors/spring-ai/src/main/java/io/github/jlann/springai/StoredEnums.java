package io.github.jlann.springai;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds an enum constant again from the names of its class and itself. */
final class StoredEnums {
  private final Map<String, Class<?>> written = new HashMap<>();

  /** The name of the constant's class, which this instance then finds without a class loader. */
  String classNameOf(Enum<?> constant) {
    Class<?> type = constant.getDeclaringClass();
    written.put(type.getName(), type);
    return type.getName();
  }

  /**
   * The constant, or else its name: a document must stay readable after its enum has been renamed,
   * and in a program that lacks the class. No class but an enum is ever initialised.
   */
  Object find(String className, String name) {
    return Optional.<Class<?>>ofNullable(written.get(className))
        .or(() -> load(className, Thread.currentThread().getContextClassLoader()))
        .or(() -> load(className, StoredEnums.class.getClassLoader()))
        .filter(Class::isEnum)
        .stream()
        .<Object>flatMap(type -> Arrays.stream(type.getEnumConstants()))
        .filter(constant -> ((Enum<?>) constant).name().equals(name))
        .findFirst()
        .orElse(name);
  }

  private static Optional<Class<?>> load(String className, @Nullable ClassLoader loader) {
    try {
      return Optional.of(Class.forName(className, /* initialize= */ false, loader));
    } catch (ClassNotFoundException | LinkageError ignored) {
      return Optional.empty();
    }
  }
}
