package org.spindrift.cli;

import org.jspecify.annotations.Nullable;
import org.spindrift.experiment.Study;
import org.spindrift.io.CompletedResult;
import org.spindrift.io.files.Location;
import org.spindrift.report.ResultSummary;
import org.spindrift.report.TerminalSummary;
import org.spindrift.run.ProgressMeter;
import org.spindrift.run.StudyRun;
import org.spindrift.run.store.ResultFolder.Mode;
import org.spindrift.settings.InputException;
import org.spindrift.settings.TextValues;
import org.spindrift.spark.SparkSetup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "run", description = "Run an experiment file, and write its tables and report.")
final class RunCommand extends Subcommand {
  @Mixin private StudyOptions options = new StudyOptions();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The result folder (default: results/FILE).")
  private @Nullable String out;

  @Option(
      names = "--overwrite",
      description = "Replace an earlier result, once the new one is complete.")
  private boolean overwrite;

  @Option(names = "--resume", description = "Go on from the folder's last checkpoint.")
  private boolean resume;

  @Override
  public void run() {
    if (overwrite && resume) {
      throw new InputException("--overwrite and --resume exclude each other; give one");
    }
    Study study = options.study();
    SparkSetup spark = options.spark();

    String name = study.settings().file().name().replaceFirst("(?<=.)\\.[^.]*$", "");
    Location folder = Location.of(out != null ? out : "results/" + name);
    Mode mode = overwrite ? Mode.OVERWRITE : resume ? Mode.RESUME : Mode.NEW;
    new StudyRun(study, spark, folder, mode).run(new Terminal());
    out().println();
    out().println("Tables are in " + TextValues.printable(folder.toString()));
    Location report = folder.child(CompletedResult.REPORT);
    if (report.exists()) {
      out().println("The report is " + TextValues.printable(report.toString()));
    }
  }

  private final class Terminal implements StudyRun.Listener {
    @Override
    public void message(String line) {
      err().println(TextValues.printable(line));
    }

    @Override
    public void withProgress(ProgressMeter meter, Runnable work) {
      boolean isTerminal = Boolean.getBoolean("spindrift.terminal");
      new ProgressBar(meter::done, meter.doneBefore(), err(), isTerminal).showWhile(work);
    }

    @Override
    public void finished(CompletedResult result, ResultSummary summary) {
      new TerminalSummary(result, out()).print(summary);
    }
  }
}
