package io.github.jlann.store.internal.write;

import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNoException;

import io.github.jlann.store.Entry;
import java.io.IOException;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class KeyLimitTest {
  /** A store whose entries are all deleted and merged away as soon as they come. */
  private final KeyLimit limit = new KeyLimit(Set::of);

  private void write(int key) throws IOException {
    limit.beginChange();
    limit.admit(Entry.of("id", new float[1]).withMetadata(Map.of("key" + key, 1)));
  }

  @Test
  void keysThatComeAndGoDoNotGrowAWriterForEver() throws IOException {
    for (int key = 0; key < KeyLimit.MAX_KEYS_OF_WRITER; key++) {
      write(key);
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> write(-1))
        .withMessageContainingAll("96000 new metadata keys", "'key-1'", "open it again");
    assertThatNoException().isThrownBy(() -> write(7));
  }
}
