package org.spindrift.blocks;

import java.util.List;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Runs tasks on threads of this JVM, which saves starting embedded Spark. */
public record DriverEngine(Capacity capacity) implements Engine {
  @Override
  public <I, R> void run(List<I> inputs, Task<I, R> task, Consumer<R> done) {
    ExecutorService threads = Executors.newFixedThreadPool(capacity.cores());
    try {
      CompletionService<R> results = new ExecutorCompletionService<>(threads);
      List<Future<R>> pending =
          inputs.stream().map(input -> results.submit(() -> task.run(input))).toList();
      for (int left = pending.size(); left > 0; left--) {
        done.accept(results.take().get());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException failure
          ? failure
          : new IllegalStateException(e.getCause());
    } finally {
      stop(threads);
    }
  }

  /**
   * No task should go on writing after a failure has released the run's folder. One that ignores
   * its interrupt gets a minute, so that the failure is still reported.
   */
  private static void stop(ExecutorService threads) {
    threads.shutdownNow();
    try {
      threads.awaitTermination(1, TimeUnit.MINUTES);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public Workspace distribute(int partitions) {
    return new MemoryWorkspace(Math.min(partitions, capacity.cores()));
  }
}
