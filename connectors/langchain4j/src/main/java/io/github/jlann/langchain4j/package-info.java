/** JLANN as a LangChain4j embedding store: see {@link JlannEmbeddingStore}. */
@NullMarked
package io.github.jlann.langchain4j;

import org.jspecify.annotations.NullMarked;
