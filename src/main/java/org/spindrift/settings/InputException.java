package org.spindrift.settings;

/** The user can mend this. The message names the place, the cause and the fix. */
public final class InputException extends RuntimeException {
  public InputException(String message) {
    super(message);
  }
}
