package org.spindrift.model.external;

import java.io.IOException;
import java.net.ProtocolException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.model.ModelException;

/**
 * One process of a program. It serves one thread at a time, and is ended by any failure.
 *
 * <p>Pipes are read and written on other threads: a wait on a pipe has no time limit, and a program
 * may answer its first member before it has read the last.
 */
final class ModelProcess {
  private static final long GRACE_MILLISECONDS = 2000;
  static final ExecutorService PIPE_THREADS = Executors.newCachedThreadPool(ProcessPool::daemon);

  private final Program program;
  private final Process process;
  private final Protocol protocol;
  private final Protocol.Replies replies;
  private final StderrTail errors = new StderrTail();
  private final Future<?> drained;

  ModelProcess(Program program, Protocol protocol) {
    this.protocol = protocol;
    this.program = program;
    process = program.start(program.command(), Map.of());
    replies = protocol.replies(process.getInputStream());
    drained = errors.follow(process.getErrorStream());
  }

  boolean runs(Program other) {
    return program.equals(other);
  }

  boolean speaks(Protocol other) {
    return protocol == other;
  }

  /** The advanced states, as {@code [member][component]}. Some may have NaN, but not all. */
  double[][] request(StepRequest request, double seconds) {
    double[][] states = exchange(request, seconds);
    int[] lost =
        IntStream.range(0, states.length).filter(k -> !Vectors.isFinite(states[k])).toArray();
    if (lost.length >= (request.mayLoseMembers() ? states.length : 1)) {
      close();
      int component = ArrayUtils.indexOf(states[lost[0]], Double.NaN);
      throw failure("gave NaN or infinity in component " + component, lost[0], request)
          .asDivergence();
    }
    return states;
  }

  private double[][] exchange(StepRequest request, double seconds) {
    // A failed write is not quoted: the program's output and exit status explain it better.
    Future<?> sent =
        PIPE_THREADS.submit(
            () -> {
              protocol.write(request, process.getOutputStream());
              return request;
            });
    Future<double[][]> reply =
        PIPE_THREADS.submit(
            () -> {
              double[][] states = replies.read(request.states().length, request.states()[0].length);
              sent.get();
              return states;
            });
    String problem;
    try {
      return reply.get((long) (seconds * 1e9), TimeUnit.NANOSECONDS);
    } catch (TimeoutException e) {
      problem = "hung, or did not flush its reply within model.timeout = " + seconds + " s,";
      kill();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      problem = "was interrupted";
      kill();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        kill();
        throw error;
      }
      boolean hasExited = close();
      problem =
          e.getCause() instanceof ProtocolException malformed
              ? String.valueOf(malformed.getMessage())
              : hasExited ? "exited with status " + process.exitValue() : "closed its output";
    }
    throw failure(problem, replies.member(), request);
  }

  private ModelException failure(String problem, int member, StepRequest request) {
    String subject = "the program " + program.name() + " ";
    return new ModelException(subject + problem, errors.describe(), member, request.time());
  }

  /** Closes its input, and kills it after a grace period. Returns whether it exited by itself. */
  boolean close() {
    List<ProcessHandle> descendants = process.descendants().toList();
    PIPE_THREADS.execute(this::closeInput);
    boolean hasExited = await(process.onExit());
    descendants.forEach(ProcessHandle::destroyForcibly);
    kill();
    return hasExited;
  }

  private void closeInput() {
    try {
      process.getOutputStream().close();
    } catch (IOException e) {
      // The pipe is broken: the program has left a request unread.
      process.toHandle().destroyForcibly();
    }
  }

  private void kill() {
    kill(process);
    await(drained);
  }

  /** Uses the handle, because Process.destroy would close the pipes with output still unread. */
  static void kill(Process process) {
    List<ProcessHandle> descendants = process.descendants().toList();
    process.toHandle().destroyForcibly();
    descendants.forEach(ProcessHandle::destroyForcibly);
    await(process.onExit());
  }

  static boolean await(Future<?> event) {
    try {
      event.get(GRACE_MILLISECONDS, TimeUnit.MILLISECONDS);
      return true;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    } catch (ExecutionException | TimeoutException e) {
      return false;
    }
  }
}
