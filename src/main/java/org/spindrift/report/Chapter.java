package org.spindrift.report;

import java.util.List;

/** Figures of one kind, under a heading. Empty figures are dropped. */
record Chapter(String title, String caption, List<Figure> figures) {
  Chapter {
    figures = figures.stream().filter(figure -> !figure.traces().isEmpty()).toList();
  }
}
