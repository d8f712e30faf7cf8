package org.spindrift.run;

import java.util.List;
import org.spindrift.blocks.DriverEngine;
import org.spindrift.blocks.Engine;
import org.spindrift.experiment.ExperimentFile;
import org.spindrift.experiment.Study;
import org.spindrift.experiment.StudyReader;
import org.spindrift.io.CompletedResult;
import org.spindrift.io.Manifest;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.StorageException;
import org.spindrift.report.ResultSummary;
import org.spindrift.run.store.ResultFolder;
import org.spindrift.settings.InputException;
import org.spindrift.spark.SparkEngine;
import org.spindrift.spark.SparkSetup;

/** One run of a study into a folder. Bad input is refused before Spark starts. */
public record StudyRun(Study study, SparkSetup spark, Location folder, ResultFolder.Mode mode) {

  /** Follows the run, to show it to the user. */
  public interface Listener {
    /** Receives a line of the plan, or a notice. */
    default void message(String line) {}

    /** Must run the work, and may show its progress meanwhile. */
    default void withProgress(ProgressMeter meter, Runnable work) {
      work.run();
    }

    /** Called once the tables are complete, while Spark stops. */
    default void finished(CompletedResult result, ResultSummary summary) {}
  }

  /** Each override is KEY=VALUE. */
  public static Study read(String file, List<String> overrides) {
    try {
      return StudyReader.read(ExperimentFile.read(Location.of(file), overrides));
    } catch (StorageException e) {
      throw new InputException(e.getMessage() + "; check the path and its permissions");
    }
  }

  public void run(Listener listener) {
    Plan expected = new Plan(study, spark.expected());
    try (ResultFolder output = ResultFolder.open(folder, mode, study, expected.manifest());
        UserCodeScope code = UserCodeScope.of(study)) {
      try {
        code.recordOrVerify(output.staging().folder(), folder);
        if (spark.expected().isCluster()) {
          code.share(output.staging().folder());
        }
        execute(expected, output, listener);
      } catch (RuntimeException e) {
        try {
          output.mark(Manifest.Status.FAILED);
        } catch (StorageException second) {
          e.addSuppressed(second);
        }
        throw e;
      }
    }
  }

  private void execute(Plan expected, ResultFolder output, Listener listener) {
    output.notices().forEach(listener::message);
    EarlyRuns earlyRuns = new EarlyRuns(expected, output);
    BoundRuns bounds = new BoundRuns(study, output);
    boolean usesSpark = expected.needsSpark() || spark.isChosen();
    try (Engine engine =
        usesSpark ? SparkEngine.start(spark) : new DriverEngine(spark.expected())) {
      earlyRuns.finish();
      Plan plan = new Plan(study, engine.capacity());
      plan.describe(output.manifest()).forEach(listener::message);
      if (!usesSpark) {
        listener.message(
            "Spark would only delay this, so the driver does the tasks; execution = tasks starts"
                + " it");
      }
      PlanRunner runner = new PlanRunner(plan, output, engine);
      try (ReportStep report = new ReportStep(engine)) {
        listener.withProgress(runner.meter(), () -> runner.run(bounds, report::write));
        report.announce(listener);
      }
    }
  }
}
