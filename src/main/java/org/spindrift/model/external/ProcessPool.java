package org.spindrift.model.external;

import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * This JVM's processes of users' programs. A thread takes one for a request and gives it back, so
 * there are never more than threads at work. Each ends with its run, with the JVM, or after a while
 * without work, since nothing tells an executor that a run is over.
 */
@SuppressWarnings("FutureReturnValueIgnored") // The timer runs until the JVM ends.
final class ProcessPool {
  private static final Duration MAX_IDLE = Duration.ofMinutes(1);
  private static final Set<ModelProcess> ALL = new HashSet<>();

  /** With the System.nanoTime at which each became idle. */
  private static final Map<ModelProcess, Long> IDLE = new LinkedHashMap<>();

  static {
    Runtime.getRuntime().addShutdownHook(new Thread(() -> close(each -> true)));
    var timer = Executors.newSingleThreadScheduledExecutor(ProcessPool::daemon);
    timer.scheduleAtFixedRate(ProcessPool::closeIdle, 15, 15, TimeUnit.SECONDS);
  }

  private ProcessPool() {}

  static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "program");
    thread.setDaemon(true);
    return thread;
  }

  static double[][] request(
      Program program, Protocol protocol, StepRequest request, double seconds) {
    ModelProcess process = borrow(program, protocol);
    boolean isHealthy = false;
    try {
      double[][] states = process.request(request, seconds);
      isHealthy = true;
      return states;
    } finally {
      giveBack(process, isHealthy);
    }
  }

  private static synchronized ModelProcess borrow(Program program, Protocol protocol) {
    Stream<ModelProcess> idle =
        IDLE.keySet().stream().filter(each -> each.runs(program) && each.speaks(protocol));
    ModelProcess taken = idle.findFirst().orElseGet(() -> new ModelProcess(program, protocol));
    IDLE.remove(taken);
    ALL.add(taken);
    return taken;
  }

  private static synchronized void giveBack(ModelProcess process, boolean isHealthy) {
    if (isHealthy && ALL.contains(process)) {
      IDLE.put(process, System.nanoTime());
    } else {
      ALL.remove(process);
    }
  }

  private static void closeIdle() {
    long now = System.nanoTime();
    close(each -> now - IDLE.getOrDefault(each, now) > MAX_IDLE.toNanos());
  }

  /** In parallel, since each may use up its grace period. */
  static void close(Predicate<ModelProcess> isFinished) {
    remove(isFinished).stream()
        .map(each -> CompletableFuture.runAsync(each::close, work -> daemon(work).start()))
        .toList()
        .forEach(CompletableFuture::join);
  }

  private static synchronized List<ModelProcess> remove(Predicate<ModelProcess> isFinished) {
    List<ModelProcess> finished = ALL.stream().filter(isFinished).toList();
    finished.forEach(ALL::remove);
    finished.forEach(IDLE::remove);
    return finished;
  }
}
