/** The Lucene format's files and searches. Not API. */
@NullMarked
package io.github.jlann.store.internal;

import org.jspecify.annotations.NullMarked;
