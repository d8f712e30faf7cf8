package org.spindrift.report;

import java.util.List;
import org.spindrift.io.Result;

/** What both the terminal and the page say of a result, read once. */
public final class Survey {
  final Source source;
  final Standings standings;
  final Courses courses;
  final List<String> warnings;

  public Survey(Result result) {
    source = new Source(result);
    standings = new Standings(result);
    courses = new Courses(source, standings.drawn());
    warnings = new Warnings(result, standings, courses).all();
  }
}
