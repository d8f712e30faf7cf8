package org.spindrift.cli;

import org.spindrift.experiment.KeyCatalogue;
import org.spindrift.io.CompletedResult;
import org.spindrift.io.files.Location;
import org.spindrift.report.Csv;
import org.spindrift.report.ResultSummary;
import org.spindrift.report.TerminalSummary;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "show", description = "Print a table of a result.")
final class ShowCommand extends Subcommand {
  @Parameters(paramLabel = "DIR", description = "The result folder.")
  private String folder = "";

  @Option(names = "--table", paramLabel = "NAME", description = "The table (default: summary).")
  private String table = "summary";

  @Option(names = "--csv", description = "Print every row and digit, as CSV.")
  private boolean csv;

  @Override
  public void run() {
    CompletedResult result = CompletedResult.open(Location.of(folder));
    if (csv) {
      Csv.print(result.table(table), out());
    } else if (table.equals("summary")) {
      new TerminalSummary(result, out()).print(new ResultSummary(result, KeyCatalogue::methodKeys));
    } else {
      new TerminalSummary(result, out()).printTable(table);
    }
  }
}
