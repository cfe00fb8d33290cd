package io.github.jlann.datasets.internal.table;

/** A cell of delimited text, which is a number, a vector or a string as its column requires. */
public record Untyped(String text, boolean decimalComma) {}
