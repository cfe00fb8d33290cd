package io.github.jlann.testing;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.Tag;

/**
 * Marks tests that judge a sample, and draw it from {@link Seeds}. They must pass for nearly every
 * seed; {@code scripts/try-seeds} runs them with many. A JUnit 4 test takes this type as its {@code
 * Category}, which gives the same tag.
 */
@Target({ElementType.TYPE, ElementType.METHOD})
@Retention(RetentionPolicy.RUNTIME)
@Tag("io.github.jlann.testing.Statistical")
public @interface Statistical {}
