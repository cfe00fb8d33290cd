package io.github.jlann.cli.internal.export;

import io.github.jlann.query.Layout;
import io.github.jlann.query.Metric;
import io.github.jlann.query.Precision;
import io.github.jlann.store.StoreInfo;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What {@code build} must be told to make an index like the one that was exported. */
public record ExportedSettings(Metric metric, Layout layout, Precision precision) {
  /** What {@code build} takes if it is told nothing. */
  public static final ExportedSettings DEFAULTS =
      new ExportedSettings(Metric.EUCLIDEAN, Layout.CELLS, Precision.LOSSLESS);

  private static final String METRIC = "jlann.metric";
  private static final String LAYOUT = "jlann.layout";
  private static final String PRECISION = "jlann.precision";

  static ExportedSettings of(StoreInfo info) {
    return new ExportedSettings(info.metric(), info.layout(), info.precision());
  }

  static ExportedSettings fromFooter(Map<String, String> footer) {
    return new ExportedSettings(
        Metric.valueOf(footer.getOrDefault(METRIC, DEFAULTS.metric.name())),
        Layout.valueOf(footer.getOrDefault(LAYOUT, DEFAULTS.layout.name())),
        Precision.valueOf(footer.getOrDefault(PRECISION, DEFAULTS.precision.name())));
  }

  Map<String, String> toFooter() {
    Map<String, String> footer = new LinkedHashMap<>();
    footer.put(METRIC, metric.name());
    footer.put(LAYOUT, layout.name());
    footer.put(PRECISION, precision.name());
    return footer;
  }

  /** The flags that differ from the defaults, as they would be typed in a shell. */
  public List<String> flags() {
    List<String> flags = new ArrayList<>();
    if (metric != DEFAULTS.metric) {
      flags.add("--metric " + metric);
    }
    if (layout != DEFAULTS.layout) {
      flags.add("--layout " + layout);
    }
    if (precision != DEFAULTS.precision) {
      flags.add("--precision " + precision);
    }
    return flags;
  }
}
