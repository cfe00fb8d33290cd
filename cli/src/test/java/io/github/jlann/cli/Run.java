package io.github.jlann.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;

/** The outcome of one command. */
record Run(int status, String out, String err) {
  static Run of(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.run(
            Main.commandLine()
                .setOut(new PrintWriter(out, true))
                .setErr(new PrintWriter(err, true)),
            Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
    return new Run(status, out.toString(), err.toString());
  }

  /** Runs a command that must succeed. */
  static Run ok(Object... arguments) {
    Run run = of(arguments);
    assertThat(run.status()).as(run.err()).isZero();
    return run;
  }

  /** Runs a command that must print nothing but this reason, and exit as for bad input. */
  static void refused(String reason, Object... arguments) {
    Run run = of(arguments);
    assertThat(run.err()).contains(reason);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
  }
}
