/** Where named sets come from: downloads, system packages and seeded generators. */
@NullMarked
package io.github.jlann.datasets.internal.named;

import org.jspecify.annotations.NullMarked;
