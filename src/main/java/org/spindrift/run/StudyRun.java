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

/** One run of a study into a folder. Everything that can be refused is, before Spark starts. */
public record StudyRun(Study study, SparkSetup spark, Location folder, ResultFolder.Mode mode) {

  /** Whoever follows the run. */
  public interface Audience {
    /** Is told a line of the plan. */
    default void hear(String line) {}

    /** Must run the work, and may show its progress meanwhile. */
    default void watch(ProgressMeter meter, Runnable work) {
      work.run();
    }

    /** Is called once the tables are complete, while Spark stops. */
    default void finish(CompletedResult result, ResultSummary survey) {}
  }

  /** Each override is KEY=VALUE. */
  public static Study read(String file, List<String> overrides) {
    try {
      return StudyReader.read(ExperimentFile.read(Location.of(file), overrides));
    } catch (StorageException e) {
      throw new InputException(e.getMessage() + "; check the path and its permissions");
    }
  }

  public void run(Audience audience) {
    Plan expected = new Plan(study, spark.expected());
    try (ResultFolder output = ResultFolder.open(folder, mode, study, expected.manifest());
        UserCodeScope code = UserCodeScope.of(study)) {
      try {
        code.record(output.workshop().folder(), folder);
        if (spark.expected().isCluster()) {
          code.share(output.workshop().folder());
        }
        carryOut(expected, output, audience);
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

  private void carryOut(Plan expected, ResultFolder output, Audience audience) {
    output.notices().forEach(audience::hear);
    EarlyRuns headStart = new EarlyRuns(expected, output);
    BoundRuns bounds = new BoundRuns(study, output);
    boolean usesSpark = expected.needsSpark() || spark.isChosen();
    try (Engine engine =
        usesSpark ? SparkEngine.start(spark) : new DriverEngine(spark.expected())) {
      headStart.finish();
      Plan plan = new Plan(study, engine.capacity());
      plan.describe(output.manifest()).forEach(audience::hear);
      if (!usesSpark) {
        audience.hear(
            "Spark would only delay this, so the driver does the tasks; execution = tasks starts"
                + " it");
      }
      Runner runner = new Runner(plan, output, engine);
      ReportStep ending = new ReportStep(engine);
      try {
        audience.watch(runner.meter(), () -> runner.run(bounds, ending::draw));
        ending.tell(audience);
      } finally {
        ending.awaitSpark();
      }
    }
  }
}
