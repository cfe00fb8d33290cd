/** From candidates to results: the shortlist, the fine codes that thin it, and exact scoring. */
@NullMarked
package io.github.jlann.query.internal.rerank;

import org.jspecify.annotations.NullMarked;
