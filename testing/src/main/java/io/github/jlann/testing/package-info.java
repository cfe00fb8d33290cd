/** What the tests of several modules share: seeds, statistics and the choice of a code layout. */
@NullMarked
package io.github.jlann.testing;

import org.jspecify.annotations.NullMarked;
