package org.spindrift.launch;

import java.util.List;
import org.spindrift.blocks.DriverEngine;
import org.spindrift.blocks.Engine;
import org.spindrift.experiment.Study;
import org.spindrift.experiment.read.StudyReader;
import org.spindrift.experiment.run.Bounds;
import org.spindrift.experiment.run.HeadStart;
import org.spindrift.experiment.run.Meter;
import org.spindrift.experiment.run.Plan;
import org.spindrift.experiment.run.Runner;
import org.spindrift.experiment.settings.Settings;
import org.spindrift.experiment.store.Output;
import org.spindrift.io.InputException;
import org.spindrift.io.Location;
import org.spindrift.io.Manifest;
import org.spindrift.io.Result;
import org.spindrift.io.StorageException;
import org.spindrift.report.Survey;
import org.spindrift.spark.SparkEngine;
import org.spindrift.spark.SparkSetup;

/** One run of a study into a folder. Everything that can be refused is, before Spark starts. */
public record Launch(Study study, SparkSetup spark, Location folder, Output.Mode mode) {

  /** Whoever follows the run. */
  public interface Audience {
    /** Is told a line of the plan. */
    default void hear(String line) {}

    /** Must run the work, and may show its progress meanwhile. */
    default void watch(Meter meter, Runnable work) {
      work.run();
    }

    /** Is called once the tables are complete, while Spark stops. */
    default void finish(Result result, Survey survey) {}
  }

  /** Each override is KEY=VALUE. */
  public static Study read(String file, List<String> overrides) {
    try {
      return StudyReader.read(Settings.read(Location.of(file), overrides));
    } catch (StorageException e) {
      throw new InputException(e.getMessage() + "; check the path and its permissions");
    }
  }

  public void run(Audience audience) {
    Plan expected = new Plan(study, spark.expected());
    try (Output output = Output.open(folder, mode, study, expected.manifest());
        StudyCode code = StudyCode.of(study)) {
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

  private void carryOut(Plan expected, Output output, Audience audience) {
    HeadStart headStart = new HeadStart(expected, output);
    Bounds bounds = new Bounds(study, output);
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
      Ending ending = new Ending(engine);
      try {
        audience.watch(runner.meter(), () -> runner.run(bounds, ending::draw));
        ending.tell(audience);
      } finally {
        ending.awaitSpark();
      }
    }
  }
}
