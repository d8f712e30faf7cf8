package org.spindrift.method.particle;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.Observations;

/** Shares an observation out among runs of {@code size} neighbouring components. */
final class BlockObservations {
  private BlockObservations() {}

  /** Why a sensor's likelihood is not a product over such runs, as the end of a sentence. */
  static Optional<String> fault(ObservationModel sensor, int size) {
    if (!sensor.noise().isDiagonal() || !sensor.hasDensity()) {
      return Optional.of(
          "independent observation errors above 0; give the sensor's variance as a positive number"
              + " or list");
    }
    LinearMap view = sensor.matrix();
    for (int row = 0; row < view.rows(); row++) {
      int end = view.start(row + 1);
      if (end > view.start(row) && site(view, row) / size != view.column(end - 1) / size) {
        return Optional.of(
            "each observed value to depend on one %s, and value %d combines components %d and %d; use type = particle or letkf"
                .formatted(
                    size == 1 ? "component" : "block", row, site(view, row), view.column(end - 1)));
      }
    }
    return Optional.empty();
  }

  private static int site(LinearMap view, int row) {
    return view.start(row) == view.start(row + 1) ? 0 : view.column(view.start(row));
  }

  /** What is seen of each run among the components from {@code from} up to {@code to}. */
  static List<Observations> of(Observations all, int from, int to, int size) {
    List<IntStream.Builder> rows =
        Stream.generate(IntStream::builder).limit((to - from - 1) / size + 1).toList();
    LinearMap view = all.model().matrix();
    for (int row = 0; row < all.size(); row++) {
      int site = site(view, row);
      if (site >= from && site < to) {
        rows.get((site - from) / size).add(row);
      }
    }
    return rows.stream().map(own -> all.select(own.build().toArray())).toList();
  }

  /** Room for the rows of a whole state, of which a site reads only its own. */
  static double[][] frame(int dimension, int members) {
    double[][] frame = new double[dimension][];
    Arrays.fill(frame, new double[members]);
    return frame;
  }
}
