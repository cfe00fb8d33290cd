/** Readers of JSON and JSON Lines. */
@NullMarked
package io.github.jlann.datasets.internal.json;

import org.jspecify.annotations.NullMarked;
