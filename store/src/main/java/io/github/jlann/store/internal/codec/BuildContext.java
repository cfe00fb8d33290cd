package io.github.jlann.store.internal.codec;

import io.github.jlann.index.internal.Segment;
import io.github.jlann.index.internal.Storage;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * The flush or merge that a segment is built in.
 *
 * @param cancellation is called often and on any thread, and throws to end the build
 * @param mergeExecutor the threads that Lucene lends to a merge; null in a flush
 * @param lasting whether the segment comes from a forced merge or a bulk load, and so is not likely
 *     to be merged away soon
 * @param precursor the cells of a merge's input that gives most of the rows, if they are to be
 *     reused
 */
public record BuildContext(
    Storage storage,
    Runnable cancellation,
    @Nullable Executor mergeExecutor,
    boolean lasting,
    Segment.@Nullable Sketched precursor) {}
