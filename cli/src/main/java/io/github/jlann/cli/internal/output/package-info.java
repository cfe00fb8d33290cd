/** What the commands print: hits, entries, the description of an index, and measurements. */
@NullMarked
package io.github.jlann.cli.internal.output;

import org.jspecify.annotations.NullMarked;
