package io.github.jlann.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PairsCommandTest {
  @Test
  void printsPairsOrClusters(@TempDir Path folder) throws IOException {
    Path index = folder.resolve("index");
    String rows = "id,x0,x1,kind\na,0,0,p\nb,3,4,q\n=c,6,8,q\nfar,90,0,p\nd,50,0,p\ne,50,0,p\n";
    Run.ok("build", Files.writeString(folder.resolve("rows.csv"), rows), index);

    assertThat(Run.ok("pairs", index, "--radius", 5).out().lines())
        .startsWith("first\tsecond\tdistance")
        .containsOnlyOnce("a\tb\t5.0", "b\t'=c\t5.0", "d\te\t0.0")
        .hasSize(4);
    assertThat(Run.ok("pairs", index, "--radius", 5, "--clusters", "--exact").out().lines())
        .containsExactly("id\tcluster", "a\ta", "b\ta", "'=c\ta", "d\td", "e\td");
    assertThat(Run.ok("pairs", index, "--radius", 5, "--filter", "kind = 'q'").out().lines())
        .containsExactly("first\tsecond\tdistance", "b\t'=c\t5.0");
    assertThat(Run.ok("pairs", index, "--radius", 5, "--filter", "sort = 'q'").err())
        .contains("Nothing passes");
    Run.refused("--radius", "pairs", index);
    Run.refused("the radius is NaN", "pairs", index, "--radius", "NaN");
    Run.refused("only one of", "pairs", index, "--radius", 1, "--exact", "--recall", 0.9);
  }
}
