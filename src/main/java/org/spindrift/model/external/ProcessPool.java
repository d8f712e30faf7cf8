package org.spindrift.model.external;

import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.spindrift.model.ModelException;

/**
 * This JVM's processes of users' programs. A thread takes one for a request and gives it back, so
 * there are never more than threads at work. Each ends with its run, with the JVM, or after a while
 * without work, since nothing tells an executor that a run is over.
 */
final class ProcessPool {
  private static final Duration MOST_IDLE = Duration.ofMinutes(1);
  private static final Set<ModelProcess> ALL = new HashSet<>();

  /** With the time since which each has waited. */
  private static final Map<ModelProcess, Long> IDLE = new LinkedHashMap<>();

  static {
    Runtime.getRuntime().addShutdownHook(new Thread(() -> end(each -> true)));
    new Timer("idle programs", true)
        .schedule(
            new TimerTask() {
              @Override
              public void run() {
                long now = System.nanoTime();
                end(each -> now - IDLE.getOrDefault(each, now) > MOST_IDLE.toNanos());
              }
            },
            MOST_IDLE.toMillis(),
            MOST_IDLE.toMillis() / 4);
  }

  private ProcessPool() {}

  static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "program");
    thread.setDaemon(true);
    return thread;
  }

  static double[][] ask(Program program, StepRequest request, double seconds) {
    ModelProcess conversation;
    try {
      conversation = take(program);
    } catch (IOException e) {
      throw ModelException.of(
          "the program " + program.name() + " could not be started",
          e.getMessage() + "; every executor needs it, at the same path or from --files",
          Double.NaN);
    }
    boolean isSound = false;
    try {
      double[][] states = conversation.ask(request, seconds);
      isSound = true;
      return states;
    } finally {
      giveBack(conversation, isSound);
    }
  }

  private static synchronized ModelProcess take(Program program) throws IOException {
    Optional<ModelProcess> idle =
        IDLE.keySet().stream().filter(each -> each.program().equals(program)).findFirst();
    ModelProcess taken = idle.isPresent() ? idle.get() : new ModelProcess(program);
    IDLE.remove(taken);
    ALL.add(taken);
    return taken;
  }

  private static synchronized void giveBack(ModelProcess conversation, boolean isSound) {
    if (isSound && ALL.contains(conversation)) {
      IDLE.put(conversation, System.nanoTime());
    } else {
      ALL.remove(conversation);
    }
  }

  static void endAll(Program program) {
    end(each -> each.program().equals(program));
  }

  /** All at once, since each may take its moment of grace. */
  private static void end(Predicate<ModelProcess> isOver) {
    remove(isOver).stream()
        .map(each -> CompletableFuture.runAsync(each::end, work -> daemon(work).start()))
        .toList()
        .forEach(CompletableFuture::join);
  }

  private static synchronized List<ModelProcess> remove(Predicate<ModelProcess> isOver) {
    List<ModelProcess> over = ALL.stream().filter(isOver).toList();
    over.forEach(ALL::remove);
    over.forEach(IDLE::remove);
    return over;
  }
}
