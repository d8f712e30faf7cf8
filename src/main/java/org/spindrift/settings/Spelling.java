package org.spindrift.settings;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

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

  /** Levenshtein's distance. */
  private static int distance(String a, String b) {
    int[] row = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 0; i < a.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 0; j < b.length(); j++) {
        int replaced = diagonal + (a.charAt(i) == b.charAt(j) ? 0 : 1);
        diagonal = row[j + 1];
        row[j + 1] = Math.min(replaced, 1 + Math.min(row[j], diagonal));
      }
    }
    return row[b.length()];
  }
}
