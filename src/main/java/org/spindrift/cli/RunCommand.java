package org.spindrift.cli;

import org.jspecify.annotations.Nullable;
import org.spindrift.experiment.Study;
import org.spindrift.experiment.run.Meter;
import org.spindrift.experiment.store.Output;
import org.spindrift.io.Cells;
import org.spindrift.io.InputException;
import org.spindrift.io.Location;
import org.spindrift.io.Result;
import org.spindrift.launch.Launch;
import org.spindrift.report.Overview;
import org.spindrift.report.Survey;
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

    Location folder =
        Location.of(
            out != null
                ? out
                : "results/" + study.settings().file().name().replaceFirst("(?<=.)\\.[^.]*$", ""));
    Output.Mode mode =
        overwrite ? Output.Mode.OVERWRITE : resume ? Output.Mode.RESUME : Output.Mode.NEW;
    new Launch(study, spark, folder, mode).run(new Terminal());
    out().println();
    out().println("Tables are in " + Cells.printable(folder.toString()));
    Location report = folder.child(Result.REPORT);
    if (report.exists()) {
      out().println("The report is " + Cells.printable(report.toString()));
    }
  }

  private final class Terminal implements Launch.Audience {

    @Override
    public void hear(String line) {
      err().println(Cells.printable(line));
    }

    @Override
    public void watch(Meter meter, Runnable work) {
      new ProgressBar(
              meter::done, meter.doneBefore(), err(), Boolean.getBoolean("spindrift.terminal"))
          .showWhile(work);
    }

    @Override
    public void finish(Result result, Survey survey) {
      new Overview(result).print(survey, out());
    }
  }
}
