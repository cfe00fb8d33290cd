package io.github.jlann.kernels.internal.simd;

import io.github.jlann.kernels.internal.vm.VmOptions;
import java.lang.System.Logger.Level;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Function;

/**
 * Decides once whether the Vector API kernels can run, and logs the reason if they cannot.
 *
 * <p>Only HotSpot's C2 compiler is known to turn all of them into SIMD instructions. Uncompiled,
 * they are far slower than the scalar ones, so a JVM that cannot be shown to use C2 gets those.
 */
public final class SimdSupport {
  /** Whether the Vector API is there and will be compiled to SIMD instructions. */
  public static final boolean AVAILABLE = detect();

  private static final int C2_LEVEL = 4;
  private static final int MIN_REGISTER_BYTES = 16;

  private SimdSupport() {}

  private static boolean detect() {
    Optional<String> obstacle =
        ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent()
            ? obstacle(VmOptions::get)
            : Optional.of("start Java with --add-modules jdk.incubator.vector to enable it");
    obstacle.ifPresent(
        reason ->
            System.getLogger("io.github.jlann")
                .log(Level.WARNING, "JLANN runs several times slower without SIMD: " + reason));
    return obstacle.isEmpty();
  }

  /** What keeps a JVM with these {@code -XX} options from compiling the kernels. */
  static Optional<String> obstacle(Function<String, Optional<String>> options) {
    BiPredicate<String, String> is =
        (name, value) -> options.apply(name).equals(Optional.of(value));
    // Only a JVM that was built with C2 has this option.
    Optional<Integer> registerBytes = options.apply("MaxVectorSize").map(Integer::valueOf);
    if (registerBytes.isEmpty()) {
      return Optional.of("it needs a HotSpot JVM with the C2 compiler and jdk.management");
    }
    if (is.test("UseJVMCICompiler", "true")) {
      return Optional.of("it needs the C2 compiler; start Java with -XX:-UseJVMCICompiler");
    }
    if (is.test("TieredCompilation", "true")
        && options.apply("TieredStopAtLevel").map(Integer::valueOf).orElse(C2_LEVEL) < C2_LEVEL) {
      return Optional.of(
          "it needs the C2 compiler; remove -XX:TieredStopAtLevel, or give mvn spring-boot:run"
              + " -Dspring-boot.run.optimizedLaunch=false");
    }
    if (is.test("UseCompiler", "false")
        || is.test("CompilationMode", "quick-only")
        || is.test("NeverActAsServerClassMachine", "true")) {
      return Optional.of(
          "it needs the C2 compiler; remove -Xint, -XX:CompilationMode or"
              + " -XX:+NeverActAsServerClassMachine");
    }
    if (registerBytes.get() < MIN_REGISTER_BYTES || is.test("EnableVectorSupport", "false")) {
      return Optional.of("this JVM does not compile vectors of 128 bits");
    }
    // Without the instruction, the JVM emulates fma through BigDecimal.
    if (!is.test("UseFMA", "true")) {
      return Optional.of("this processor has no fused multiply-add");
    }
    return Optional.empty();
  }
}
