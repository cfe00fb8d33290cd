/** Not public API: one immutable segment, and how its codes are read. */
@NullMarked
package io.github.jlann.index.internal;

import org.jspecify.annotations.NullMarked;
