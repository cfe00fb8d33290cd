/** An evaluation as tables, JSON, CSV and a web page. */
@NullMarked
package io.github.jlann.eval.internal.report;

import org.jspecify.annotations.NullMarked;
