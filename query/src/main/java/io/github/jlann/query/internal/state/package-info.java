/**
 * What one query carries through the stages of a search: the rows that it may return, its best rows
 * so far, and what they have cost. None of it outlives the query, and none is a thread's buffer.
 */
@NullMarked
package io.github.jlann.query.internal.state;

import org.jspecify.annotations.NullMarked;
