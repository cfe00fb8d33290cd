/** Measures a segment's recall curves on sample queries. */
@NullMarked
package io.github.jlann.query.internal.calibration;

import org.jspecify.annotations.NullMarked;
