/** What the running JVM was started with. */
@NullMarked
package io.github.jlann.kernels.internal.vm;

import org.jspecify.annotations.NullMarked;
