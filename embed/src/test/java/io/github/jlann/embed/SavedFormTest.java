package io.github.jlann.embed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.github.jlann.embed.internal.transform.Fingerprint;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;

class SavedFormTest {
  private static final Transform SPARSE =
      Transform.builder(300, 20).type(TransformType.SPARSE).density(0.03).seed(-5).build();

  /** Every release must read these lines, which version 1 wrote. */
  @ParameterizedTest
  @CsvFileSource(resources = "saved-version-1.csv")
  void versionOneIsRead(float firstOutput, String saved) {
    Transform transform = Transform.restore(saved);
    assertThat(transform.apply(GoldenOutputsTest.input(transform.inputDimension()))[0])
        .isCloseTo(firstOutput, within(1e-3f));
    assertThat(transform.save()).startsWith(saved.substring(0, saved.indexOf("fingerprint")));
  }

  @Test
  void anEditorsWhiteSpaceDoesNotMatter() {
    Transform restored = Transform.restore("\uFEFF" + SPARSE.save().replace(" ", "\r\n  ") + "\n");
    assertThat(restored).isEqualTo(SPARSE).hasSameHashCodeAs(SPARSE);
    assertThat(restored.withThreads(3)).isEqualTo(SPARSE).returns(3, Transform::threads);
    assertThat(restored).isNotEqualTo(Transform.builder(300, 20).build());
  }

  @ParameterizedTest
  @CsvSource({
    "jlann-transform, hello, not a saved transform",
    "version=1, version=2, has version 2",
    "seed=-5, seed=-6, fingerprint is not that of the matrix",
    "inputs=300, inputs=299, fingerprint is not that of the matrix",
    "density=0.03, density=0.030001, fingerprint is not that of the matrix",
    "precondition=true, precondition=false, fingerprint is not that of the matrix",
    "type=sparse, type=magic, not one that this release knows",
    "outputs=20, outputs=2O, outputs is not a valid number",
    "outputs=20, outputs=0, output dimension",
    "norm=l2, '', norm is missing",
    "' fingerprint.*', '', fingerprint is missing",
    ".$, '', fingerprint is not a valid number",
    "$, ' again', more follows",
    ".*, '', not a saved transform"
  })
  void damageIsNamed(String pattern, String replacement, String cause) {
    String damaged = SPARSE.save().replaceFirst(pattern, replacement);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Transform.restore(damaged))
        .withMessageContaining(cause);
  }

  @Test
  void theFingerprintTellsMatricesApartButForgivesRounding() {
    Fingerprint print = SavedForm.fingerprint("same", SPARSE);
    Transform other = Transform.builder(300, 20).type(TransformType.SPARSE).density(0.03).build();
    assertThat(print.matches(SavedForm.fingerprint("same", other))).isFalse();
    assertThat(new Fingerprint(0xffff_0000_0005L).matches(new Fingerprint(0x0001_0004L))).isTrue();
    assertThat(new Fingerprint(0x0005L).matches(new Fingerprint(0x0003L))).isFalse();
  }
}
