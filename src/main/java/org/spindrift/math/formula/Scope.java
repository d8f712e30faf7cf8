package org.spindrift.math.formula;

import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;

/**
 * What the names in a formula mean.
 *
 * @param definitions the text of each named expression
 * @param points how many values i takes in a formula that reads no indexed name
 * @param wraps whether indices run round a ring
 * @param advice says what was probably meant by a word, among some choices
 */
public record Scope(
    Map<String, Symbol> symbols,
    Map<String, String> definitions,
    int points,
    boolean wraps,
    BiFunction<String, List<String>, String> advice) {
  /** A run of the state, of the parameters or of the forcing, which {@code source} tells apart. */
  public record Symbol(Operation source, int first, int size, boolean isIndexed) {}

  /** Whether a formula could spell this name. */
  public static boolean isName(String word) {
    return !word.isEmpty()
        && word.length() <= 64
        && Tokenizer.beginsName(word.charAt(0))
        && word.chars().allMatch(c -> Tokenizer.continuesName((char) c));
  }

  /** A formula that may have an index, and then has a value for each point of what it reads. */
  public Formula parse(String text) {
    return new FormulaParser(this, FormulaParser.OPEN).formula(text);
  }

  /** A formula for each of so many points, or with 0, a single one that has no index. */
  public Formula parse(String text, int range) {
    return new FormulaParser(this, range).formula(text);
  }
}
