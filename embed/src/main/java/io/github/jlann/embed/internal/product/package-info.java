/** Not public API: products of a block of rows with a fixed matrix, stored or not. */
@NullMarked
package io.github.jlann.embed.internal.product;

import org.jspecify.annotations.NullMarked;
