package io.github.jlann.kernels.internal.vm;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.Optional;

/** The values of HotSpot's {@code -XX} options, whether they were given or chosen by the JVM. */
public final class VmOptions {
  private VmOptions() {}

  /** Empty if this JVM has no such option, is not HotSpot, or does not let its options be read. */
  public static Optional<String> get(String name) {
    try {
      return Optional.ofNullable(ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class))
          .map(options -> options.getVMOption(name).getValue());
    } catch (IllegalArgumentException | SecurityException | LinkageError unknown) {
      return Optional.empty();
    }
  }
}
