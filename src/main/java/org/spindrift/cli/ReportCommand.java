package org.spindrift.cli;

import java.util.Optional;
import org.spindrift.experiment.KeyCatalogue;
import org.spindrift.io.CompletedResult;
import org.spindrift.io.Manifest;
import org.spindrift.io.files.Location;
import org.spindrift.report.Report;
import org.spindrift.report.ResultSummary;
import org.spindrift.settings.InputException;
import org.spindrift.settings.TextValues;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "report", description = "Draw a result's report.html again, from its tables.")
final class ReportCommand extends Subcommand {
  @Parameters(paramLabel = "DIR", description = "The result folder.")
  private String folder = "";

  @Override
  public void run() {
    CompletedResult result = CompletedResult.open(Location.of(folder));
    Location page = Report.write(new ResultSummary(result, KeyCatalogue::methodKeys));
    if (!Manifest.read(result.folder().child(Manifest.FILE))
        .equals(Optional.of(result.manifest()))) {
      page.delete();
      throw new InputException(
          result.folder() + " was replaced while its report was drawn; run report again");
    }
    out().println("The report is " + TextValues.printable(page.toString()));
  }
}
