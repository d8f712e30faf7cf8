package org.spindrift.report;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** One panel, as the page's script draws it. */
record Figure(String title, Axis x, Axis y, List<Trace> traces) {

  /** The scale is linear, log, date, or labels, with values that count the labels from 0. */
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
    static Trace ofPoints(String style, String name, String method, List<double[]> points) {
      return new Trace(
          style,
          name,
          method,
          IntStream.range(0, points.isEmpty() ? 0 : points.get(0).length)
              .mapToObj(k -> points.stream().mapToDouble(point -> point[k]).toArray())
              .toList());
    }

    boolean isEmpty() {
      return columns.isEmpty()
          || columns.stream().anyMatch(column -> Arrays.stream(column).noneMatch(Double::isFinite));
    }
  }

  Figure {
    traces = traces.stream().filter(trace -> !trace.isEmpty()).toList();
  }

  /** Figures of one kind, under a heading. */
  record Chapter(String title, String caption, List<Figure> figures) {
    Chapter {
      figures = figures.stream().filter(figure -> !figure.traces().isEmpty()).toList();
    }
  }
}
