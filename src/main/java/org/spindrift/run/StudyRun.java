package org.spindrift.run;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.spindrift.blocks.DriverEngine;
import org.spindrift.blocks.Engine;
import org.spindrift.experiment.ExperimentFile;
import org.spindrift.experiment.KeyCatalogue;
import org.spindrift.experiment.Study;
import org.spindrift.experiment.StudyReader;
import org.spindrift.io.CompletedResult;
import org.spindrift.io.Manifest;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.StorageException;
import org.spindrift.report.Report;
import org.spindrift.report.ResultSummary;
import org.spindrift.run.store.ResultFolder;
import org.spindrift.run.tables.SummaryTables;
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

  /** Returns the warnings, as the report has them. */
  public List<String> run(Listener listener) {
    Plan expected = new Plan(study, spark.expected());
    try (ResultFolder output = ResultFolder.open(folder, mode, study, expected.manifest());
        UserCodeScope code = UserCodeScope.of(study)) {
      try {
        code.recordOrVerify(output.staging().folder(), folder);
        if (spark.expected().isCluster()) {
          code.share(output.staging().folder());
        }
        return execute(expected, output, listener);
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

  private List<String> execute(Plan expected, ResultFolder output, Listener listener) {
    output.notices().forEach(listener::message);
    EarlyRuns earlyRuns = new EarlyRuns(expected, output);
    BoundRuns bounds = new BoundRuns(study, output);
    boolean usesSpark = expected.needsSpark() || spark.isChosen();
    try (Engine engine =
        usesSpark ? SparkEngine.start(spark) : new DriverEngine(spark.expected())) {
      earlyRuns.finish().forEach(output::commit);
      Plan plan = new Plan(study, engine.capacity());
      plan.describe(output.manifest()).forEach(listener::message);
      if (!usesSpark) {
        listener.message(
            "Spark would only delay this, so the driver does the tasks; execution = tasks starts"
                + " it");
      }
      ProgressMeter meter = new ProgressMeter(plan, output);
      List<Runnable> announcements = new ArrayList<>();
      List<String> warnings = new ArrayList<>(study.warnings());
      List<CompletableFuture<Void>> stopping = new ArrayList<>();
      Consumer<CompletedResult> reportWhileSparkStops =
          result -> {
            stopping.add(CompletableFuture.runAsync(engine::close));
            report(result, listener, announcements, warnings);
          };
      try {
        listener.withProgress(
            meter,
            () -> {
              new PlanRunner(plan, output, engine, meter).run(bounds);
              SummaryTables.publish(study, output, reportWhileSparkStops);
            });
        announcements.forEach(Runnable::run);
        return warnings;
      } finally {
        stopping.forEach(CompletableFuture::join);
      }
    }
  }

  /** If the report fails, the user is told and the run succeeds. */
  private static void report(
      CompletedResult result, Listener listener, List<Runnable> later, List<String> warnings) {
    try {
      ResultSummary summary = new ResultSummary(result, KeyCatalogue::methodKeys);
      warnings.clear();
      warnings.addAll(summary.warnings());
      later.add(() -> listener.finished(result, summary));
      Report.write(summary);
    } catch (RuntimeException | OutOfMemoryError | LinkageError e) {
      String notice =
          "The tables are complete, but the report could not be drawn (%s); try spindrift report %s"
              .formatted(Failure.of(e).message(), result.folder());
      later.add(() -> listener.message(notice));
      warnings.forEach(text -> later.add(() -> listener.message("Warning: " + text)));
    }
  }
}
