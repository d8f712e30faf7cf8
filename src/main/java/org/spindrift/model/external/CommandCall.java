package org.spindrift.model.external;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.apache.commons.io.FileUtils;
import org.jspecify.annotations.Nullable;

/** One call of a command, with a scratch folder. Neither outlives the run or the JVM. */
final class CommandCall implements AutoCloseable {
  private static final Set<CommandCall> OPEN = ConcurrentHashMap.newKeySet();

  static {
    Runtime.getRuntime().addShutdownHook(new Thread(() -> cancel(each -> true)));
  }

  private final Program program;
  private final Path folder;
  private final StderrTail errors = new StderrTail();
  private final StderrTail output = new StderrTail();
  private @Nullable Process process;
  private boolean isCancelled;

  private CommandCall(Program program, Path folder) {
    this.program = program;
    this.folder = folder;
  }

  /**
   * The scratch folder is made in {@code parent}, or in the JVM's temporary one if that is empty.
   */
  static CommandCall open(Program program, String parent) throws IOException {
    Path place =
        parent.isEmpty()
            ? Path.of(System.getProperty("java.io.tmpdir"))
            : program.directory().resolve(parent);
    Files.createDirectories(place);
    CommandCall call =
        new CommandCall(
            program, Files.createTempDirectory(place, "spindrift-member-").toAbsolutePath());
    OPEN.add(call);
    return call;
  }

  /** Ends the calls that other threads still wait for, as they may once one member has failed. */
  static void cancel(Predicate<Program> isFinished) {
    OPEN.stream().filter(call -> isFinished.test(call.program)).forEach(CommandCall::close);
  }

  Path folder() {
    return folder;
  }

  synchronized boolean isCancelled() {
    return isCancelled;
  }

  /** Gives what went wrong, unless the command exited with status 0. */
  Optional<String> run(List<String> words, Map<String, String> environment, double seconds)
      throws IOException {
    Process started;
    synchronized (this) {
      if (isCancelled) {
        return Optional.of("was cancelled");
      }
      started = program.start(words, environment);
      process = started;
    }
    started.getOutputStream().close();
    var drained =
        List.of(errors.follow(started.getErrorStream()), output.follow(started.getInputStream()));
    String problem;
    try {
      problem =
          !started.waitFor((long) (seconds * 1e9), TimeUnit.NANOSECONDS)
              ? "did not end within model.timeout = " + seconds + " s"
              : started.exitValue() == 0 ? null : "exited with status " + started.exitValue();
    } catch (InterruptedException e) {
      close();
      Thread.currentThread().interrupt();
      return Optional.of("was interrupted");
    }
    if (problem != null) {
      ModelProcess.kill(started);
      drained.forEach(ModelProcess::await);
    }
    return Optional.ofNullable(problem);
  }

  /** Many models report their errors on standard output. */
  String describeOutput() {
    boolean quotesOutput = errors.isEmpty() && !output.isEmpty();
    return errors.describe() + (quotesOutput ? ", and its output ends: " + output.lastLines() : "");
  }

  @Override
  public synchronized void close() {
    isCancelled = true;
    if (process != null && process.isAlive()) {
      ModelProcess.kill(process);
    }
    FileUtils.deleteQuietly(folder.toFile());
    OPEN.remove(this);
  }
}
