package org.spindrift.method.ensemble;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.spindrift.geometry.Geometry;
import org.spindrift.geometry.Places;
import org.spindrift.math.kernel.Rows;
import org.spindrift.method.ensemble.local.Localization;

/**
 * Where some observed values lie, for a local analysis.
 *
 * @param nearest the component nearest to each
 * @param points as in {@link Places}
 * @param halfWidths each one's own; empty if no sensor has one
 */
record ObservationSites(int[] nearest, double[] points, double[] levels, double[] halfWidths)
    implements Serializable {
  /** For a global analysis. */
  static final ObservationSites NONE =
      new ObservationSites(new int[0], new double[0], new double[0], new double[0]);

  Places places(Geometry geometry) {
    return new Places(geometry, nearest, points);
  }

  ObservationSites select(int[] rows, Geometry geometry) {
    Places chosen = places(geometry).select(rows);
    return new ObservationSites(
        chosen.nearest(),
        chosen.points(),
        pick(levels, rows),
        halfWidths.length == 0 ? halfWidths : pick(halfWidths, rows));
  }

  static double[] pick(double[] all, int[] rows) {
    double[] picked = new double[rows.length];
    for (int k = 0; k < rows.length; k++) {
      picked[k] = all[rows[k]];
    }
    return picked;
  }

  static ObservationSites concat(List<ObservationSites> parts) {
    return new ObservationSites(
        parts.stream().flatMapToInt(part -> Arrays.stream(part.nearest)).toArray(),
        concat(parts, ObservationSites::points),
        concat(parts, ObservationSites::levels),
        concat(parts, ObservationSites::halfWidths));
  }

  static <T> double[] concat(List<T> parts, Function<T, double[]> numbers) {
    return Rows.sideBySide(
        parts.stream().map(part -> new double[][] {numbers.apply(part)}).toList())[0];
  }

  /** How far from a tile value k may still matter. */
  double radius(int k, Localization localization) {
    return localization.radius(halfWidths.length == 0 ? localization.halfWidth() : halfWidths[k]);
  }

  double largestRadius(Localization localization) {
    return localization.radius(Arrays.stream(halfWidths).max().orElse(localization.halfWidth()));
  }
}
