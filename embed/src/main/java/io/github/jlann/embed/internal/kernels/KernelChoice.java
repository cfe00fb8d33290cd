package io.github.jlann.embed.internal.kernels;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.System.Logger.Level;
import java.lang.management.ManagementFactory;
import java.util.Optional;

/** Picks the kernels once, and logs the reason when they are the slow ones. */
final class KernelChoice {
  private KernelChoice() {}

  static Kernels choose() {
    Optional<String> obstacle = obstacle();
    if (obstacle.isEmpty()) {
      return new VectorKernels();
    }
    System.getLogger("io.github.jlann")
        .log(Level.WARNING, "JLANN runs several times slower without SIMD: " + obstacle.get());
    return new ScalarKernels();
  }

  static boolean jvmUsesFusedMultiplyAdd() {
    try {
      var options = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      return Boolean.parseBoolean(options.getVMOption("UseFMA").getValue());
    } catch (IllegalArgumentException | LinkageError notHotSpot) {
      return false;
    }
  }

  private static Optional<String> obstacle() {
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      return Optional.of("start Java with --add-modules jdk.incubator.vector to enable it");
    }
    String mode = System.getProperty("java.vm.info", "");
    if (mode.contains("emulated-client") || mode.contains("interpreted")) {
      return Optional.of("it needs the C2 compiler; remove -Xint or -XX:TieredStopAtLevel");
    }
    if (!Lanes.hasFusedMultiplyAdd()) {
      return Optional.of("this processor has no fused multiply-add");
    }
    return Optional.empty();
  }
}
