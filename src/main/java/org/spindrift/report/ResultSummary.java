package org.spindrift.report;

import java.util.List;
import org.spindrift.io.CompletedResult;

/** What both the terminal and the page show of a result, read once. */
public final class ResultSummary {
  final CompletedResult result;
  final TableScanner tables;
  final Ranking ranking;
  final CycleAverages averages;
  final List<String> warnings;

  public ResultSummary(CompletedResult result) {
    this.result = result;
    tables = new TableScanner(result);
    ranking = new Ranking(result);
    averages = new CycleAverages(tables, ranking.plotted());
    warnings = new Warnings(result, ranking, averages).all();
  }

  /** The last cycle of the best method. */
  int lastCycle() {
    return averages.of(ranking.best()).lastCycle();
  }
}
