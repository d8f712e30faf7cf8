package org.spindrift.launch;

import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Engine;
import org.spindrift.io.Result;
import org.spindrift.report.Report;
import org.spindrift.report.Survey;

/** Draws the report while Spark stops. A failure to draw is told, and leaves the run complete. */
final class Ending {
  private final Engine engine;
  private @Nullable CompletableFuture<Void> stopping;
  private @Nullable Result result;
  private @Nullable Survey survey;
  private @Nullable Throwable failure;

  Ending(Engine engine) {
    this.engine = engine;
  }

  void draw(Result tables) {
    stopping = CompletableFuture.runAsync(engine::close);
    result = tables;
    try {
      survey = new Survey(tables);
      Report.write(survey);
    } catch (RuntimeException | OutOfMemoryError | LinkageError e) {
      failure = e;
    }
  }

  void tell(Launch.Audience audience) {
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
