package org.spindrift.io.files;

/** A file could not be read or written, through no fault of its content. */
public final class StorageException extends RuntimeException {
  public StorageException(String message) {
    super(message);
  }

  public StorageException(String action, Location location, Throwable cause) {
    super("cannot %s %s: %s".formatted(action, location, reason(cause)), cause);
  }

  private static String reason(Throwable failure) {
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    if (root instanceof java.nio.file.AccessDeniedException) {
      return "permission denied";
    }
    if (root instanceof java.nio.file.FileAlreadyExistsException) {
      return root.getMessage() + " is a file, not a folder";
    }
    String message = root.getMessage();
    return message == null ? root.toString() : message.lines().findFirst().orElse("");
  }
}
