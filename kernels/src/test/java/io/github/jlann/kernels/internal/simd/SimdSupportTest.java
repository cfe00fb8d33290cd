package io.github.jlann.kernels.internal.simd;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.jlann.kernels.internal.code.SignCodeKernels;
import io.github.jlann.kernels.internal.distance.DistanceKernels;
import io.github.jlann.kernels.internal.product.ProductKernels;
import io.github.jlann.kernels.internal.selection.SelectionKernels;
import io.github.jlann.kernels.internal.transform.TransformKernels;
import io.github.jlann.kernels.internal.vm.VmOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SimdSupportTest {
  private static final String MODULE = "--add-modules=jdk.incubator.vector ";
  private static final String WARNING = "without SIMD";

  /** Prints the kernels that a JVM of its own chooses. */
  static final class Program {
    private Program() {}

    public static void main(String[] args) {
      for (Object kernels :
          List.of(
              SignCodeKernels.BEST,
              DistanceKernels.BEST,
              ProductKernels.BEST,
              SelectionKernels.BEST,
              TransformKernels.BEST)) {
        System.out.println("kernels: " + kernels.getClass().getSimpleName());
      }
    }
  }

  /** The last level is ignored, because there are no tiers to stop at. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "-XX:+UnlockExperimentalVMOptions",
        "-XX:-TieredCompilation -XX:TieredStopAtLevel=1"
      })
  void aJvmWithC2UsesTheVectorApiInSilence(String flags) throws Exception {
    assertThat(run(MODULE + flags))
        .contains("kernels: Vector")
        .doesNotContain("kernels: Scalar", WARNING);
  }

  @ParameterizedTest
  @CsvSource({
    "-XX:TieredStopAtLevel=1, -Dspring-boot.run.optimizedLaunch=false",
    "-XX:TieredStopAtLevel=2, remove -XX:TieredStopAtLevel",
    "-XX:TieredStopAtLevel=3, remove -XX:TieredStopAtLevel",
    "-Xint, -Xint",
    "-XX:CompilationMode=quick-only, -XX:CompilationMode",
    "-XX:+NeverActAsServerClassMachine, -XX:+NeverActAsServerClassMachine",
    "-XX:MaxVectorSize=8, 128 bits",
    "-XX:+UnlockExperimentalVMOptions -XX:-EnableVectorSupport, 128 bits",
    "-XX:-UseFMA, fused multiply-add",
    "--limit-modules=java.base, jdk.management"
  })
  void aJvmThatWouldNotCompileTheVectorApiSaysWhyOnce(String flags, String reason)
      throws Exception {
    assertScalar(run(MODULE + flags), reason);
  }

  @Test
  void aJvmWithoutTheModuleSaysHowToAddIt() throws Exception {
    assertScalar(run(""), "--add-modules jdk.incubator.vector");
  }

  /** OpenJ9 has none of HotSpot's options, and GraalVM has one more. */
  @Test
  void otherCompilersCountAsNone() {
    assertThat(SimdSupport.obstacle(name -> Optional.empty()).orElseThrow()).contains("HotSpot");
    assertThat(
            SimdSupport.obstacle(
                    name ->
                        name.equals("UseJVMCICompiler") ? Optional.of("true") : VmOptions.get(name))
                .orElseThrow())
        .contains("-XX:-UseJVMCICompiler");
  }

  private static void assertScalar(String output, String reason) {
    assertThat(output)
        .contains("kernels: Scalar")
        .doesNotContain("kernels: Vector")
        .containsOnlyOnce(WARNING);
    assertThat(output.substring(output.indexOf(WARNING))).contains(reason);
  }

  private static String run(String flags) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    if (!flags.isEmpty()) {
      command.addAll(List.of(flags.split(" ")));
    }
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Program.class.getName()));
    Process java = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(java.getInputStream().readAllBytes(), UTF_8);
    assertThat(java.waitFor()).as(output).isZero();
    return output;
  }
}
