/** The jlann command: options in, text out. Its flags are stable; its classes are not API. */
@NullMarked
package io.github.jlann.cli;

import org.jspecify.annotations.NullMarked;
