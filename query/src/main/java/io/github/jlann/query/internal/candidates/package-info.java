/**
 * The four ways of finding the rows that are worth an exact comparison: a scan of the nearest
 * cells, a walk of the graph, a scan under the error bound, and a scan of every row.
 */
@NullMarked
package io.github.jlann.query.internal.candidates;

import org.jspecify.annotations.NullMarked;
