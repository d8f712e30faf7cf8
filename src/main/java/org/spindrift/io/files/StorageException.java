package org.spindrift.io.files;

import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** A file could not be read or written, for a reason other than its content. */
public final class StorageException extends RuntimeException {
  public StorageException(String message) {
    super(message);
  }

  public StorageException(String action, Location location, Throwable cause) {
    super("cannot %s %s: %s".formatted(action, location, reason(cause)), cause);
  }

  private static String reason(Throwable failure) {
    Throwable root = ExceptionUtils.getRootCause(failure);
    if (root instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (root instanceof FileAlreadyExistsException) {
      return root.getMessage() + " is a file, not a folder";
    }
    String message = root.getMessage();
    return message == null ? root.toString() : message.lines().findFirst().orElse("");
  }
}
