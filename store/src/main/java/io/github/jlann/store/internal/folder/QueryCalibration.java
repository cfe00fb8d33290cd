package io.github.jlann.store.internal.folder;

import io.github.jlann.query.internal.CalibratedSegment;
import io.github.jlann.query.internal.plan.Calibration;
import io.github.jlann.store.internal.codec.StoredCalibration;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.apache.lucene.store.ByteArrayDataInput;
import org.apache.lucene.store.ByteBuffersDataOutput;

/**
 * A store's calibration on a sample of its user's queries. Each new segment is calibrated on the
 * sample as it is built. Older segments cannot be rewritten, so their curves are kept here.
 *
 * @param file the {@link SampleFile} that holds the sample; empty if there is none
 * @param queries the size of the sample
 * @param curves those of the older segments, by segment id
 */
public record QueryCalibration(String file, int queries, Map<String, Calibration> curves) {
  /** Each segment is calibrated on its own rows. */
  public static final QueryCalibration NONE = new QueryCalibration("", 0, Map.of());

  private static final String FILE_KEY = "jlann.sample.file";
  private static final String QUERIES_KEY = "jlann.sample.queries";
  private static final String CURVES_PREFIX = "jlann.sample.curves.";

  public QueryCalibration {
    curves = Map.copyOf(curves);
  }

  public boolean hasSample() {
    return !file.isEmpty();
  }

  /** A stored segment as it is to be searched. */
  public CalibratedSegment applyTo(CalibratedSegment stored, String segmentId) {
    Calibration measured = curves.get(segmentId);
    return measured == null ? stored : stored.with(measured);
  }

  /** Without the curves of segments that are gone. */
  public QueryCalibration retaining(Set<String> segmentIds) {
    Map<String, Calibration> kept = new HashMap<>(curves);
    return kept.keySet().retainAll(segmentIds) ? new QueryCalibration(file, queries, kept) : this;
  }

  void addTo(Map<String, String> userData) {
    if (hasSample()) {
      userData.put(FILE_KEY, file);
      userData.put(QUERIES_KEY, Integer.toString(queries));
      curves.forEach((id, measured) -> userData.put(CURVES_PREFIX + id, encode(measured)));
    }
  }

  private static String encode(Calibration calibration) {
    ByteBuffersDataOutput bytes = new ByteBuffersDataOutput();
    try {
      StoredCalibration.write(calibration, bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Base64.getEncoder().encodeToString(bytes.toArrayCopy());
  }

  /** The file of the sample that a commit names. */
  public static Optional<String> fileIn(Map<String, String> userData) {
    return Optional.ofNullable(userData.get(FILE_KEY)).filter(SampleFile::isName);
  }

  /** Stores and segments count their format versions together, so one number serves both. */
  static QueryCalibration from(Map<String, String> userData, int version) throws IOException {
    Optional<String> file = fileIn(userData);
    if (file.isEmpty()) {
      return NONE;
    }
    Map<String, Calibration> curves = new HashMap<>();
    for (Map.Entry<String, String> entry : userData.entrySet()) {
      if (entry.getKey().startsWith(CURVES_PREFIX)) {
        byte[] bytes = Base64.getDecoder().decode(entry.getValue());
        curves.put(
            entry.getKey().substring(CURVES_PREFIX.length()),
            StoredCalibration.read(new ByteArrayDataInput(bytes), version));
      }
    }
    int queries = Integer.parseInt(Objects.requireNonNull(userData.get(QUERIES_KEY), QUERIES_KEY));
    return new QueryCalibration(file.get(), queries, curves);
  }
}
