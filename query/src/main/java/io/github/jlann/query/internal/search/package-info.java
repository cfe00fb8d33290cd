/** The one search pipeline. The {@code Driver} takes a {@code Request} and a list of leaves. */
@NullMarked
package io.github.jlann.query.internal.search;

import org.jspecify.annotations.NullMarked;
