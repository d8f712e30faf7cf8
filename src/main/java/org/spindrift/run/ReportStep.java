package org.spindrift.run;

import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Engine;
import org.spindrift.io.CompletedResult;
import org.spindrift.report.Report;
import org.spindrift.report.ResultSummary;

/** Draws the report while Spark stops. A failure to draw is told, and leaves the run complete. */
final class ReportStep {
  private final Engine engine;
  private @Nullable CompletableFuture<Void> stopping;
  private @Nullable CompletedResult result;
  private @Nullable ResultSummary survey;
  private @Nullable Throwable failure;

  ReportStep(Engine engine) {
    this.engine = engine;
  }

  void draw(CompletedResult tables) {
    stopping = CompletableFuture.runAsync(engine::close);
    result = tables;
    try {
      survey = new ResultSummary(tables);
      Report.write(survey);
    } catch (RuntimeException | OutOfMemoryError | LinkageError e) {
      failure = e;
    }
  }

  void tell(StudyRun.Audience audience) {
    if (result != null && survey != null) {
      audience.finish(result, survey);
    }
    if (result != null && failure != null) {
      audience.hear(
          "The tables are complete, but the report could not be drawn (%s); try spindrift report %s"
              .formatted(Failure.of(failure).message(), result.folder()));
    }
  }

  void awaitSpark() {
    if (stopping != null) {
      stopping.join();
    }
  }
}
