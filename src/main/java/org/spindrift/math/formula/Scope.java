package org.spindrift.math.formula;

import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;

/**
 * What the names in a formula mean.
 *
 * @param definitions the text of each named expression
 * @param points how many values i takes in a formula that reads no indexed name
 * @param wraps whether indices wrap round a ring
 * @param advice suggests a correction for an unknown name, given the known ones
 */
public record Scope(
    Map<String, Symbol> symbols,
    Map<String, String> definitions,
    int points,
    boolean wraps,
    BiFunction<String, List<String>, String> advice) {
  /** A variable's range in the state, the parameters or the forcing, as {@code source} says. */
  public record Symbol(Operation source, int first, int size, boolean isIndexed) {}

  /** Whether a word is a valid name in a formula. */
  public static boolean isName(String word) {
    return !word.isEmpty()
        && word.length() <= 64
        && Tokenizer.beginsName(word.charAt(0))
        && word.chars().allMatch(c -> Tokenizer.continuesName((char) c));
  }

  /** Parses a formula. If it uses the index i, it has a value for each point of what it reads. */
  public Formula parse(String text) {
    return new FormulaParser(this, FormulaParser.ANY_RANGE).formula(text);
  }

  /** Parses a formula over {@code range} points, or without an index if that is 0. */
  public Formula parse(String text, int range) {
    return new FormulaParser(this, range).formula(text);
  }
}
