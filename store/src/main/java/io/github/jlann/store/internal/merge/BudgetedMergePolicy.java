package io.github.jlann.store.internal.merge;

import java.io.IOException;
import java.util.Collection;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.apache.lucene.index.CodecReader;
import org.apache.lucene.index.FilterMergePolicy;
import org.apache.lucene.index.MergeTrigger;
import org.apache.lucene.index.OneMergeWrappingMergePolicy;
import org.apache.lucene.index.SegmentCommitInfo;
import org.apache.lucene.index.SegmentInfos;
import org.apache.lucene.index.TieredMergePolicy;
import org.jspecify.annotations.Nullable;

/**
 * Lucene's default merge policy, without the merges that the {@link MergeBudget} refuses. Each
 * reads its inputs through a {@link LiveKeysReader}.
 */
final class BudgetedMergePolicy extends FilterMergePolicy {
  private final MergeBudget budget;
  private final BooleanSupplier allowed;
  private final BooleanSupplier compacting;

  BudgetedMergePolicy(MergeBudget budget, BooleanSupplier allowed, BooleanSupplier compacting) {
    super(new OneMergeWrappingMergePolicy(new TieredMergePolicy(), KeyDroppingMerge::new));
    this.budget = budget;
    this.allowed = allowed;
    this.compacting = compacting;
  }

  @Override
  public @Nullable MergeSpecification findMerges(
      MergeTrigger trigger, SegmentInfos segments, MergeContext context) throws IOException {
    return admitted(in.findMerges(trigger, segments, context), context);
  }

  @Override
  public @Nullable MergeSpecification findFullFlushMerges(
      MergeTrigger trigger, SegmentInfos segments, MergeContext context) throws IOException {
    return admitted(in.findFullFlushMerges(trigger, segments, context), context);
  }

  @Override
  public @Nullable MergeSpecification findForcedMerges(
      SegmentInfos segments,
      int maxSegments,
      Map<SegmentCommitInfo, Boolean> toMerge,
      MergeContext context)
      throws IOException {
    // Lucene remembers a forced merge that failed, and would resume it after the next other merge.
    MergeSpecification wanted =
        compacting.getAsBoolean()
            ? in.findForcedMerges(segments, maxSegments, toMerge, context)
            : null;
    if (wanted == null) {
      return null;
    }
    long bytes = 0;
    for (OneMerge merge : wanted.merges) {
      bytes += liveBytes(merge.segments, context);
    }
    if (bytes > budget.availableBytes()) {
      budget.failed(bytes, budget.noRoomFor(bytes));
      return null;
    }
    return wanted;
  }

  private @Nullable MergeSpecification admitted(
      @Nullable MergeSpecification wanted, MergeContext context) throws IOException {
    if (wanted == null || !allowed.getAsBoolean()) {
      return null;
    }
    MergeSpecification admitted = new MergeSpecification();
    long promised = liveBytes(context.getMergingSegments(), context);
    for (OneMerge merge : wanted.merges) {
      long bytes = liveBytes(merge.segments, context);
      if (budget.admits(bytes, promised)) {
        admitted.add(merge);
        promised += bytes;
      }
    }
    return admitted.merges.isEmpty() ? null : admitted;
  }

  private long liveBytes(Collection<SegmentCommitInfo> segments, MergeContext context)
      throws IOException {
    long bytes = 0;
    for (SegmentCommitInfo segment : segments) {
      bytes += size(segment, context);
    }
    return bytes;
  }

  private static final class KeyDroppingMerge extends OneMerge {
    KeyDroppingMerge(OneMerge plain) {
      super(plain.segments);
    }

    @Override
    public CodecReader wrapForMerge(CodecReader segment) throws IOException {
      return LiveKeysReader.of(segment);
    }
  }
}
