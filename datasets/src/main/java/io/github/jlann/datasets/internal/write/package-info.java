/** Writers, which replace their target only once they are complete. */
@NullMarked
package io.github.jlann.datasets.internal.write;

import org.jspecify.annotations.NullMarked;
