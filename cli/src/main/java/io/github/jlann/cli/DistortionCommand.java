package io.github.jlann.cli;

import io.github.jlann.cli.internal.options.TransformOptions;
import io.github.jlann.embed.TransformType;
import io.github.jlann.eval.internal.distortion.Distortion;
import io.github.jlann.eval.internal.distortion.DistortionSweep;
import io.github.jlann.eval.internal.distortion.PairSample;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "distortion",
    description = "Measure how the transforms change the distances in a file, and their time.",
    sortOptions = false,
    footer = "%nExample:%n  jlann distortion images.npy --transform composed,srht --dims 64,256")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class DistortionCommand implements Callable<Integer> {
  private static final String HEADER =
      "transform     dims    min     1%    50%    99%    max  95% error   bulk us  single us";

  @Spec CommandSpec spec;

  @Parameters(
      paramLabel = "FILE",
      description = "A vector file, a folder of shards, or - for standard input.")
  Path file;

  @Option(
      names = "--transform",
      paramLabel = "NAME",
      split = ",",
      description = "${COMPLETION-CANDIDATES} (default: all that reduce into the norm).")
  List<TransformType> transforms = new ArrayList<>();

  @Option(
      names = "--dims",
      paramLabel = "M",
      split = ",",
      description = "The output dimensions (default: 32, 64 .. 512, below the input's).")
  List<Integer> dims = new ArrayList<>();

  @Mixin TransformOptions settings;

  @Mixin InputOptions input;

  private boolean hasHeader;

  @Override
  public Integer call() throws IOException {
    DistortionSweep sweep =
        new DistortionSweep(transforms, dims, settings.norm, settings.precondition, settings.seed);
    try (StatusLine status = StatusLine.on(spec.commandLine().getErr())) {
      PairSample sample = PairSample.read(file, input.toReadOptions(status), settings.seed, status);
      status.note(
          String.format(
              Locale.ROOT,
              "Embedded %s distance over true distance, for %,d pairs of %,d sampled rows of %,d"
                  + " dimensions. Times are for one row, on one thread.",
              settings.norm,
              sample.pairs(),
              sample.rows(),
              sample.dimension()));
      sweep.run(sample, this::print, status::note);
    }
    return ExitCode.OK;
  }

  private void print(DistortionSweep.Timed timed) {
    Distortion measured = timed.distortion();
    PrintWriter out = spec.commandLine().getOut();
    if (!hasHeader) {
      out.println(HEADER);
      hasHeader = true;
    }
    out.println(
        String.format(
            Locale.ROOT,
            "%-10s %7d %6.3f %6.3f %6.3f %6.3f %6.3f %10.3f %9.2f %10.2f",
            measured.transform().type(),
            measured.outputs(),
            measured.ratio(0),
            measured.ratio(0.01),
            measured.ratio(0.5),
            measured.ratio(0.99),
            measured.ratio(1),
            measured.error(0.95),
            timed.bulkMicros(),
            timed.singleMicros()));
    out.flush();
  }
}
