/** The indexes that are measured, each behind one small adapter. */
@NullMarked
package io.github.jlann.eval.internal.engine;

import org.jspecify.annotations.NullMarked;
