package io.github.jlann.springai;

import io.github.jlann.store.Filter;
import io.github.jlann.store.VectorStore;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A condition in three-valued logic. An entry neither passes nor fails a comparison with another
 * type, or else a mistyped "not equal" would remove everything.
 *
 * @param mismatches for each comparison, the entries of another type and the key that it reads
 */
record Verdict(Filter passes, Filter fails, Map<Filter, String> mismatches) {
  /** A comparison. No entry may pass both {@code test} and {@code mismatch}. */
  static Verdict of(Filter test, String key, Filter mismatch) {
    return new Verdict(test, Filter.not(Filter.or(test, mismatch)), Map.of(mismatch, key));
  }

  static Verdict all(List<Verdict> operands) {
    Map<Filter, String> mismatches = new LinkedHashMap<>();
    operands.forEach(operand -> mismatches.putAll(operand.mismatches));
    return new Verdict(
        Filter.and(operands.stream().map(Verdict::passes).toArray(Filter[]::new)),
        Filter.or(operands.stream().map(Verdict::fails).toArray(Filter[]::new)),
        mismatches);
  }

  static Verdict any(List<Verdict> operands) {
    return all(operands.stream().map(Verdict::negate).toList()).negate();
  }

  Verdict negate() {
    return new Verdict(/* passes= */ fails, /* fails= */ passes, mismatches);
  }

  /** What passes, provided that every entry of the store either passes or fails. */
  Filter decide(VectorStore store) throws IOException {
    if (store.count(Filter.or(mismatches.keySet().toArray(Filter[]::new))) > 0) {
      Filter undecided = Filter.not(Filter.or(passes, fails));
      for (Map.Entry<Filter, String> mismatch : mismatches.entrySet()) {
        long count = store.count(Filter.and(mismatch.getKey(), undecided));
        if (count > 0) {
          throw new IllegalArgumentException(
              "type mismatch: in %s of the entries, '%s' has another type than in the filter"
                  .formatted(count, mismatch.getValue()));
        }
      }
    }
    return passes;
  }
}
