package org.spindrift.settings;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** An error in the user's input. The message names the place, the cause and the fix. */
public final class InputException extends RuntimeException {
  public InputException(String message) {
    super(message);
  }

  @SuppressWarnings("AnnotateFormatMethod")
  public InputException(String format, @Nullable Object... parts) {
    this(String.format(Locale.ROOT, format, parts));
  }
}
