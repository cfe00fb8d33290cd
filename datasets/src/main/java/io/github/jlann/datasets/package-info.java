/** Reads and writes vector files, loads named benchmark sets and computes exact neighbours. */
@NullMarked
package io.github.jlann.datasets;

import org.jspecify.annotations.NullMarked;
