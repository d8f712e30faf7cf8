package org.spindrift.api;

/** A run was refused or has failed. The message is the one that the command line would print. */
public final class SpindriftException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final boolean isBadInput;

  SpindriftException(String message, boolean isBadInput, Throwable cause) {
    super(message, cause);
    this.isBadInput = isBadInput;
  }

  /** Whether the fault lies in the experiment or its files, as with the exit status 2. */
  public boolean isBadInput() {
    return isBadInput;
  }
}
