package io.github.jlann.store.internal.write;

import io.github.jlann.store.internal.document.Documents;
import io.github.jlann.store.internal.document.Payload;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Sets some metadata keys, and removes others. */
public record MetadataPatch(Map<String, Object> set, Set<String> remove) {
  public static MetadataPatch of(Map<String, ?> set, Collection<String> remove) {
    MetadataPatch patch = new MetadataPatch(Payload.checkedCopy(set), Set.copyOf(remove));
    for (String key : patch.remove) {
      if (patch.set.containsKey(key)) {
        throw new IllegalArgumentException(
            "the key " + Documents.quoted(key) + " cannot be both set and removed");
      }
    }
    return patch;
  }

  /** Returns null if nothing would change, so that the entry need not be written again. */
  @Nullable Payload applyTo(Payload old) {
    Map<String, Object> metadata = new LinkedHashMap<>(old.metadata());
    metadata.keySet().removeAll(remove);
    metadata.putAll(set);
    return metadata.equals(old.metadata())
        ? null
        : new Payload(Collections.unmodifiableMap(metadata), old.text());
  }
}
