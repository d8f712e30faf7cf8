package org.spindrift.run;

import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Engine;
import org.spindrift.experiment.KeyCatalogue;
import org.spindrift.io.CompletedResult;
import org.spindrift.report.Report;
import org.spindrift.report.ResultSummary;

/** Writes the report while Spark stops. If that fails, the user is told and the run succeeds. */
final class ReportStep implements AutoCloseable {
  private final Engine engine;
  private @Nullable CompletableFuture<Void> stopping;
  private @Nullable CompletedResult result;
  private @Nullable ResultSummary summary;
  private @Nullable Throwable failure;

  ReportStep(Engine engine) {
    this.engine = engine;
  }

  void write(CompletedResult tables) {
    stopping = CompletableFuture.runAsync(engine::close);
    result = tables;
    try {
      summary = new ResultSummary(tables, KeyCatalogue::methodKeys);
      Report.write(summary);
    } catch (RuntimeException | OutOfMemoryError | LinkageError e) {
      failure = e;
    }
  }

  void announce(StudyRun.Listener listener) {
    if (result != null && summary != null) {
      listener.finished(result, summary);
    }
    if (result != null && failure != null) {
      listener.message(
          "The tables are complete, but the report could not be drawn (%s); try spindrift report %s"
              .formatted(Failure.of(failure).message(), result.folder()));
    }
  }

  /** Waits until Spark has stopped. */
  @Override
  public void close() {
    if (stopping != null) {
      stopping.join();
    }
  }
}
