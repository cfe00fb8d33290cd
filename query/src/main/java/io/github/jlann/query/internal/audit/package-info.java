/**
 * Checks a recall on the queries that really arrive, and raises the effort while they fall short.
 * {@code EffortControl} decides, by arithmetic alone; {@code AuditTrack} runs the searches that it
 * asks for.
 */
@NullMarked
package io.github.jlann.query.internal.audit;

import org.jspecify.annotations.NullMarked;
