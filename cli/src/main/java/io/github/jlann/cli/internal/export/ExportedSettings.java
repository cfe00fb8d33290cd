package io.github.jlann.cli.internal.export;

import io.github.jlann.query.Layout;
import io.github.jlann.query.Metric;
import io.github.jlann.query.Precision;
import io.github.jlann.store.StoreInfo;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What {@code build} must be told to make an index like the one that was exported. */
public record ExportedSettings(
    Metric metric,
    Layout layout,
    Precision precision,
    @Nullable String model,
    @Nullable String language) {
  /** What {@code build} takes if it is told nothing. */
  public static final ExportedSettings DEFAULTS =
      new ExportedSettings(Metric.EUCLIDEAN, Layout.CELLS, Precision.LOSSLESS, null, null);

  private static final String METRIC = "jlann.metric";
  private static final String LAYOUT = "jlann.layout";
  private static final String PRECISION = "jlann.precision";
  private static final String MODEL = "jlann.model";
  private static final String LANGUAGE = "jlann.language";

  /** What stands before the language in the name of an analyser that has one. */
  private static final String STEMMING = "jlann-";

  static ExportedSettings of(StoreInfo info) {
    String analyzer = info.analyzer().orElse("");
    return new ExportedSettings(
        info.metric(),
        info.layout(),
        info.precision(),
        info.model().orElse(null),
        analyzer.startsWith(STEMMING) ? analyzer.substring(STEMMING.length()) : null);
  }

  static ExportedSettings fromFooter(Map<String, String> footer) {
    return new ExportedSettings(
        Metric.valueOf(footer.getOrDefault(METRIC, DEFAULTS.metric.name())),
        Layout.valueOf(footer.getOrDefault(LAYOUT, DEFAULTS.layout.name())),
        Precision.valueOf(footer.getOrDefault(PRECISION, DEFAULTS.precision.name())),
        footer.get(MODEL),
        footer.get(LANGUAGE));
  }

  Map<String, String> toFooter() {
    Map<String, String> footer = new LinkedHashMap<>();
    footer.put(METRIC, metric.name());
    footer.put(LAYOUT, layout.name());
    footer.put(PRECISION, precision.name());
    if (model != null) {
      footer.put(MODEL, model);
    }
    if (language != null) {
      footer.put(LANGUAGE, language);
    }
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
    if (model != null) {
      flags.add("--model '" + model.replace("'", "'\\''") + "'");
    }
    if (language != null) {
      flags.add("--language " + language);
    }
    return flags;
  }
}
