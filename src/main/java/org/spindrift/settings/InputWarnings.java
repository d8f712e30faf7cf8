package org.spindrift.settings;

import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The warnings that are known before a run. Any code that reads an experiment or its files may add
 * one, as it may throw an {@link InputException}. They go into the manifest, so that {@code check},
 * {@code run} and the report all give the same.
 */
public final class InputWarnings {
  private static final ThreadLocal<@Nullable Set<String>> COLLECTED = new ThreadLocal<>();

  private static final String DISTORTING = " Until then the estimates may be far off.";

  private InputWarnings() {}

  /** Words a warning of a fault that no tuning of a method would mend. */
  @SuppressWarnings("AnnotateFormatMethod")
  public static String distorting(String format, @Nullable Object... parts) {
    return String.format(Locale.ROOT, format, parts) + DISTORTING;
  }

  public static boolean isDistorting(String warning) {
    return warning.endsWith(DISTORTING);
  }

  /**
   * Adds a whole sentence that names the cause and the key that mends it. Equal sentences count
   * once. Only the thread that reads the study is heard, so the steps of a parameter search, which
   * read the experiment again, add nothing.
   */
  @SuppressWarnings("AnnotateFormatMethod")
  public static void add(String format, @Nullable Object... parts) {
    Set<String> warnings = COLLECTED.get();
    if (warnings != null) {
      warnings.add(parts.length == 0 ? format : String.format(Locale.ROOT, format, parts));
    }
  }

  /** Runs the reader, and puts the warnings that it adds into the set. */
  public static <T> T collect(Set<String> warnings, Supplier<T> reader) {
    Set<String> outer = COLLECTED.get();
    COLLECTED.set(warnings);
    try {
      return reader.get();
    } finally {
      COLLECTED.set(outer);
    }
  }
}
