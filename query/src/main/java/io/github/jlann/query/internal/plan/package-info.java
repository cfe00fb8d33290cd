/**
 * Which way a leaf is searched, and how hard: the {@code Planner}, the recall curves that it reads,
 * and the tuned constants.
 */
@NullMarked
package io.github.jlann.query.internal.plan;

import org.jspecify.annotations.NullMarked;
