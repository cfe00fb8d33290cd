/** Not public API: what the eval and demo commands measure. */
@NullMarked
package io.github.jlann.eval.internal;

import org.jspecify.annotations.NullMarked;
