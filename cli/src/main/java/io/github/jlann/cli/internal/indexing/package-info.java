/** Joins vector files to a store, for the commands that build and change one. */
@NullMarked
package io.github.jlann.cli.internal.indexing;

import org.jspecify.annotations.NullMarked;
