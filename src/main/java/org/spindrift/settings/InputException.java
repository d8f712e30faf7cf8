package org.spindrift.settings;

/** An error in the user's input. The message names the place, the cause and the fix. */
public final class InputException extends RuntimeException {
  public InputException(String message) {
    super(message);
  }
}
