package io.github.jlann.store.internal.codec;

import io.github.jlann.query.internal.plan.Calibration;
import io.github.jlann.query.internal.plan.RecallCurve;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.store.DataInput;
import org.apache.lucene.store.DataOutput;

/** The bytes of a {@link Calibration}; {@code JlannVectorsFormat} lists them. */
public final class StoredCalibration {
  private StoredCalibration() {}

  /** Writes in the current version. */
  public static void write(Calibration calibration, DataOutput out) throws IOException {
    write(calibration.curves(), out);
    write(calibration.walkCurves(), out);
  }

  private static void write(List<RecallCurve> curves, DataOutput out) throws IOException {
    out.writeVInt(curves.size());
    for (RecallCurve curve : curves) {
      out.writeVInt(curve.points().size());
      for (RecallCurve.OperatingPoint point : curve.points()) {
        for (double value :
            new double[] {point.effort(), point.recall(), point.codes(), point.work()}) {
          out.writeLong(Double.doubleToLongBits(value));
        }
      }
    }
  }

  /** Reads what a format version wrote. */
  public static Calibration read(DataInput in, int version) throws IOException {
    boolean hasWalks = version >= FormatFiles.VERSION_GRAPH;
    return new Calibration(readCurves(in, hasWalks), hasWalks ? readCurves(in, true) : List.of());
  }

  private static List<RecallCurve> readCurves(DataInput in, boolean hasWork) throws IOException {
    List<RecallCurve> curves = new ArrayList<>();
    for (int curvesLeft = in.readVInt(); curvesLeft > 0; curvesLeft--) {
      List<RecallCurve.OperatingPoint> points = new ArrayList<>();
      for (int left = in.readVInt(); left > 0; left--) {
        points.add(
            new RecallCurve.OperatingPoint(
                readDouble(in), readDouble(in), readDouble(in), hasWork ? readDouble(in) : 0));
      }
      curves.add(new RecallCurve(List.copyOf(points)));
    }
    return List.copyOf(curves);
  }

  private static double readDouble(DataInput in) throws IOException {
    return Double.longBitsToDouble(in.readLong());
  }
}
