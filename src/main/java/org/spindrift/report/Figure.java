package org.spindrift.report;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;

/** One panel, as the page's script draws it. Empty traces are dropped. */
record Figure(String title, Axis x, Axis y, List<Trace> traces) {
  Figure {
    traces = traces.stream().filter(trace -> !trace.isEmpty()).toList();
  }

  Figure(String title, Axis x, Axis y, Trace... traces) {
    this(title, x, y, List.of(traces));
  }

  /** The scale is linear, log, always-log or date; or labels or map, whose values index labels. */
  record Axis(String name, String scale, List<String> labels) {
    static Axis linear(String name) {
      return new Axis(name, "linear", List.of());
    }

    /** The script falls back to a linear scale where the values span little or are not positive. */
    static Axis log(String name) {
      return new Axis(name, "log", List.of());
    }

    static Axis labelled(String name, List<String> labels) {
      return new Axis(name, "labels", labels);
    }
  }

  /**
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

  /** Figures of one kind, under a heading. Empty figures are dropped. */
  record Chapter(String title, String caption, List<Figure> figures) {
    Chapter {
      figures = figures.stream().filter(figure -> !figure.traces().isEmpty()).toList();
    }
  }
}
