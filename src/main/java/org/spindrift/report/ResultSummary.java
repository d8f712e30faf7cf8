package org.spindrift.report;

import java.util.List;
import org.spindrift.io.CompletedResult;

/** What both the terminal and the page say of a result, read once. */
public final class ResultSummary {
  final RunTables source;
  final Ranking standings;
  final CycleAverages courses;
  final List<String> warnings;

  public ResultSummary(CompletedResult result) {
    source = new RunTables(result);
    standings = new Ranking(result);
    courses = new CycleAverages(source, standings.drawn());
    warnings = new Warnings(result, standings, courses).all();
  }
}
