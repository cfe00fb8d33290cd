/** Writes the entries of an index to a file, and reads a Parquet export back as it was. */
@NullMarked
package io.github.jlann.cli.internal.export;

import org.jspecify.annotations.NullMarked;
