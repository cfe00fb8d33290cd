/**
 * How a public {@code Search} is answered on a view: by vector, keywords or both, in groups, in
 * pages and with diverse hits.
 */
@NullMarked
package io.github.jlann.store.internal.search;

import org.jspecify.annotations.NullMarked;
