package org.spindrift.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.spindrift.run.Failure.Kind.UNEXPLAINED;

import java.io.PrintWriter;
import org.spindrift.run.Failure;
import org.spindrift.settings.TextValues;
import picocli.CommandLine;

/** Runs a command, and turns its failure into one message and an exit status. */
public final class Main {
  private static final int FAILED = 1;
  private static final int BAD_INPUT = 2;

  private Main() {}

  /** Exits only on failure: YARN treats a driver's System.exit as a crash, even with 0. */
  public static void main(String[] arguments) {
    // Looking for Groovy would make the parser wait until every jar is open.
    System.setProperty("picocli.disable.closures", "true");
    System.setProperty("picocli.converters.excludes", "java.(sql|time).*");
    Logging.configure();
    if (arguments.length > 0 && (arguments[0].equals("run") || arguments[0].equals("check"))) {
      Preload.start(arguments[0].equals("run"));
    }
    PrintWriter out = new PrintWriter(System.out, false, UTF_8);
    int status = execute(out, new PrintWriter(System.err, true, UTF_8), arguments);
    out.flush();
    if (status != 0) {
      System.exit(status);
    }
  }

  public static int execute(PrintWriter out, PrintWriter err, String... arguments) {
    try {
      return new Commands(out, err)
          .parser()
          .setParameterExceptionHandler((failure, args) -> usageError(failure, err))
          .setExecutionExceptionHandler((failure, command, parsed) -> reportFailure(failure, err))
          .execute(arguments);
    } catch (OutOfMemoryError e) {
      return reportFailure(e, err);
    }
  }

  private static int usageError(CommandLine.ParameterException failure, PrintWriter err) {
    String command = failure.getCommandLine().getCommandSpec().qualifiedName();
    return printError(err, "%s; see %s --help".formatted(failure.getMessage(), command), BAD_INPUT);
  }

  private static int reportFailure(Throwable thrown, PrintWriter err) {
    if (Logging.isVerbose()) {
      thrown.printStackTrace(err);
    }
    Failure failure = Failure.of(thrown);
    String hint = failure.kind() == UNEXPLAINED ? "; set SPINDRIFT_LOG=info for the details" : "";
    int status = failure.kind() == Failure.Kind.BAD_INPUT ? BAD_INPUT : FAILED;
    return printError(err, failure.message() + hint, status);
  }

  private static int printError(PrintWriter err, String message, int status) {
    err.println("spindrift: " + TextValues.printable(message));
    err.flush();
    return status;
  }
}
