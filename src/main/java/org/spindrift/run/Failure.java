package org.spindrift.run;

import org.spindrift.io.files.StorageException;
import org.spindrift.model.ModelException;
import org.spindrift.settings.InputException;
import org.spindrift.spark.EngineException;

/** Why a command has failed, in one message. */
public record Failure(Kind kind, String message) {
  /** Decides the exit status, and whether the log is worth reading. */
  public enum Kind {
    BAD_INPUT,
    /** The message says all there is to say. */
    EXPLAINED,
    /** The log may say more. */
    UNEXPLAINED
  }

  /** Searches the causes, because Spark wraps a task's exception in its own. */
  public static Failure of(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof InputException) {
        return new Failure(Kind.BAD_INPUT, String.valueOf(cause.getMessage()));
      }
      if (cause instanceof ModelException model) {
        return new Failure(Kind.EXPLAINED, model.getMessage());
      }
      if (cause instanceof StorageException) {
        return new Failure(
            Kind.EXPLAINED, cause.getMessage() + "; mend that, and a run can go on with --resume");
      }
      if (cause instanceof OutOfMemoryError) {
        return new Failure(
            Kind.EXPLAINED,
            "out of memory; raise SPINDRIFT_MEMORY or spark.executor.memory, and go on with"
                + " --resume");
      }
    }
    return new Failure(
        Kind.UNEXPLAINED,
        failure instanceof EngineException
            ? String.valueOf(failure.getMessage())
            : "internal error: " + failure);
  }
}
