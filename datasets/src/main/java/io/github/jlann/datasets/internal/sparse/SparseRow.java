package io.github.jlann.datasets.internal.sparse;

import java.util.Map;

/** The values of a row that are not zero, all finite, with their columns in rising order. */
@SuppressWarnings("ArrayRecordComponent") // only carries the arrays; never compared
public record SparseRow(
    int dimension, int[] columns, float[] values, Map<String, Object> metadata) {}
