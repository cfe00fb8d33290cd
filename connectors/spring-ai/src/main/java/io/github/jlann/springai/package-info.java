/** JLANN as a Spring AI vector store: see {@link JlannVectorStore}. */
@NullMarked
package io.github.jlann.springai;

import org.jspecify.annotations.NullMarked;
