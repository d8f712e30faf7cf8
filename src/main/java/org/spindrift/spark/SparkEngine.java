package org.spindrift.spark;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.apache.spark.SparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.rdd.RDD;
import org.spindrift.blocks.Engine;
import org.spindrift.blocks.Workspace;

/** Runs a study's tasks and blocks on a Spark context of its own, or on a caller's. */
public record SparkEngine(SparkContext spark, Capacity capacity, boolean isBorrowed)
    implements Engine {
  private static final Duration EXECUTOR_WAIT = Duration.ofSeconds(30);
  private static final Duration QUIET_PERIOD = Duration.ofSeconds(2);

  /** Embedded Spark's tasks run in this JVM, and look their work up here by the job's key. */
  private static final Map<String, IntConsumer> LOCAL_TASKS = new ConcurrentHashMap<>();

  public static SparkEngine start(SparkSetup setup) {
    SparkContext spark = setup.borrowed() == null ? newContext(setup) : setup.borrowed();
    Capacity capacity =
        setup.isLocal() ? setup.expected() : setup.cluster(awaitCores(spark, setup));
    return new SparkEngine(spark, capacity, setup.borrowed() != null);
  }

  /** Without the bookkeeping that takes a fifth of a short job's time and is never shown. */
  private static SparkContext newContext(SparkSetup setup) {
    SparkContext spark;
    try {
      spark = new SparkContext(setup.conf());
    } catch (Exception e) {
      throw new EngineException(e);
    }
    // Otherwise each RDD and each job walks the stack to name itself.
    spark.setLocalProperty("callSite.short", "spindrift");
    spark.setLocalProperty("callSite.long", "spindrift");
    if (setup.isLocal() && spark.ui().isEmpty() && spark.statusStore().listener().isDefined()) {
      spark.removeSparkListener(spark.statusStore().listener().get());
    }
    return spark;
  }

  /** Blocks stay where they are first computed, so an executor that joined late would be idle. */
  private static int awaitCores(SparkContext spark, SparkSetup setup) {
    long start = System.nanoTime();
    long changed = start;
    int executors = 0;
    while (System.nanoTime() - start < EXECUTOR_WAIT.toNanos() && !spark.isStopped()) {
      int now = spark.statusTracker().getExecutorInfos().length - 1;
      if (now != executors) {
        executors = now;
        changed = System.nanoTime();
      }
      boolean hasAll =
          setup.askedCores() > 0
              && executors * setup.expected().coresPerTask() >= setup.askedCores();
      if (executors > 0 && (hasAll || System.nanoTime() - changed > QUIET_PERIOD.toNanos())) {
        break;
      }
      LockSupport.parkNanos(50_000_000);
    }
    if (spark.isStopped()) {
      throw new EngineException(
          new IllegalStateException(
              "the master " + setup.master() + " did not accept the application"));
    }
    return Math.max(spark.defaultParallelism(), setup.askedCores());
  }

  @Override
  public <I, R> void run(List<I> inputs, Task<I, R> task, Consumer<R> done) {
    if (!capacity.isCluster()) {
      runEmbedded(inputs, task, done);
      return;
    }
    var packing = new JavaSerialization.Packing(spark);
    Broadcast<Object> shared = spark.broadcast(packing.pack(task), Rdds.tag());
    runJob(inputs, (part, one) -> packing.<Task<I, R>>unpack(shared.value()).run(one.next()), done);
    // Not destroyed: a speculative attempt may still be reading it.
    shared.unpersist(false);
  }

  /** Only indices pass through Spark, so that no input or result is serialised. */
  private <I, R> void runEmbedded(List<I> inputs, Task<I, R> task, Consumer<R> done) {
    String key = UUID.randomUUID().toString();
    Map<Integer, R> results = new ConcurrentHashMap<>();
    LOCAL_TASKS.put(key, number -> results.put(number, task.run(inputs.get(number))));
    try {
      runJob(
          IntStream.range(0, inputs.size()).boxed().toList(),
          (part, one) -> {
            requireNonNull(LOCAL_TASKS.get(key)).accept(part);
            return part;
          },
          number -> done.accept(requireNonNull(results.remove(number))));
    } finally {
      LOCAL_TASKS.remove(key);
    }
  }

  /** Runs the job on another thread, so that this one can take each result as it comes. */
  private <I, R> void runJob(List<I> inputs, Rdds.PartitionFunction<I, R> work, Consumer<R> done) {
    RDD<I> rdd = new ListRdd<>(spark, inputs);
    BlockingQueue<Optional<R>> results = new LinkedBlockingQueue<>();
    // A caller's context may have other jobs, which a failure here must not cancel.
    String tag = "spindrift-" + UUID.randomUUID();
    CompletableFuture<Void> job =
        CompletableFuture.runAsync(
                () -> {
                  spark.addJobTag(tag);
                  Rdds.run(rdd, work, (part, result) -> results.add(Optional.of(result)));
                },
                runnable -> new Thread(runnable, "job").start())
            .whenComplete((nothing, failure) -> results.add(Optional.empty()));
    try {
      for (Optional<R> result = results.take(); result.isPresent(); result = results.take()) {
        done.accept(result.get());
      }
      job.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new EngineException(e);
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException failure ? failure : e;
    } finally {
      if (!job.isDone()) {
        spark.cancelJobsWithTag(tag);
      }
    }
  }

  @Override
  public Workspace distribute(int partitions) {
    return new SparkWorkspace(spark, partitions);
  }

  @Override
  public void close() {
    if (!isBorrowed) {
      spark.stop();
    }
  }
}
