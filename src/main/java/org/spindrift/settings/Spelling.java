package org.spindrift.settings;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Finds what a user probably meant. */
public final class Spelling {
  private Spelling() {}

  /** Lists the choices, and suggests the nearest one if the word looks like a misspelling of it. */
  public static String advice(String word, List<String> choices) {
    String typed = word.substring(0, Math.min(word.length(), 64)).toLowerCase(Locale.ROOT);
    String all = String.join(", ", choices);
    return choices.stream()
        .min(Comparator.comparingInt(choice -> distance(typed, choice)))
        .filter(
            choice -> 2 * distance(typed, choice) <= Math.max(typed.length(), choice.length()) + 1)
        .map(choice -> "did you mean %s? (known here: %s)".formatted(choice, all))
        .orElse("use one of " + all);
  }

  private static int distance(String a, String b) {
    return LevenshteinDistance.getDefaultInstance().apply(a, b);
  }
}
