package io.github.jlann.datasets;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.datasets.internal.io.Messages;
import io.jhdf.exceptions.HdfException;
import io.jhdf.exceptions.UnsupportedHdfException;
import org.junit.jupiter.api.Test;

class MessagesTest {
  @Test
  void namesAnUnsupportedHdf5FeatureAndTheWayOut() {
    Exception failure = new HdfException("at address 48", new UnsupportedHdfException("layout 5"));
    assertThat(Messages.cause(failure)).startsWith("layout 5").contains("libver");
  }
}
