/** Linear algebra through sketches. Start at {@link io.github.jlann.linalg.Sketched}. */
@NullMarked
package io.github.jlann.linalg;

import org.jspecify.annotations.NullMarked;
