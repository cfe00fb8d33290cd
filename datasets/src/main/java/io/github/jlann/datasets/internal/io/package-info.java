/** What all formats share: input bytes, rows before they are checked, and limits. */
@NullMarked
package io.github.jlann.datasets.internal.io;

import org.jspecify.annotations.NullMarked;
