package io.github.jlann.testing;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.Tag;

/**
 * Marks tests that judge a sample, and draw it from {@link Seeds}. They must pass for nearly every
 * seed; {@code scripts/try-seeds} runs them with many.
 */
@Target({ElementType.TYPE, ElementType.METHOD})
@Retention(RetentionPolicy.RUNTIME)
@Tag("statistical")
public @interface Statistical {}
