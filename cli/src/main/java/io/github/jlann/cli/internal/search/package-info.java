/** Answers the queries of a file in batches, and those of standard input line by line. */
@NullMarked
package io.github.jlann.cli.internal.search;

import org.jspecify.annotations.NullMarked;
