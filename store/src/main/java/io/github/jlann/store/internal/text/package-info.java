/** How texts and keywords become terms: the analysers, and which of them a store uses. */
@NullMarked
package io.github.jlann.store.internal.text;

import org.jspecify.annotations.NullMarked;
