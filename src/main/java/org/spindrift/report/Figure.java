package org.spindrift.report;

import java.util.List;

/** One panel, as the page's script draws it. Empty traces are dropped. */
record Figure(String title, Axis x, Axis y, List<Trace> traces) {
  Figure {
    traces = traces.stream().filter(trace -> !trace.isEmpty()).toList();
  }
}
