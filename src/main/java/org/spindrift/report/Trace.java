package org.spindrift.report;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;

/**
 * One curve, or set of marks, in a figure.
 *
 * @param style one of those in traces.js, which says what its columns are
 * @param method whose colour it has; empty for none
 */
record Trace(String style, String name, String method, List<double[]> columns) {
  static Trace of(String style, String name, String method, double[]... columns) {
    return new Trace(style, name, method, List.of(columns));
  }

  /** From points, each with a value for every column. */
  static Trace ofPoints(String style, String name, String method, Collection<double[]> points) {
    double[][] columns = new double[points.isEmpty() ? 0 : points.iterator().next().length][];
    Arrays.setAll(columns, k -> points.stream().mapToDouble(point -> point[k]).toArray());
    return of(style, name, method, columns);
  }

  /** A dashed line to compare with. */
  static Trace reference(String name, double[] x, double[] y) {
    return of("reference", name, "", x, y);
  }

  boolean isEmpty() {
    return columns.isEmpty()
        || columns.stream().anyMatch(column -> Arrays.stream(column).noneMatch(Double::isFinite));
  }
}
