package org.spindrift.math.formula;

import java.util.Map;

/**
 * What the names in a formula mean.
 *
 * @param definitions the text of each named expression
 * @param points how many values i takes in a formula that reads no indexed name
 * @param wraps whether indices wrap round a ring
 */
public record Scope(
    Map<String, Symbol> symbols, Map<String, String> definitions, int points, boolean wraps) {
  private static final Map<String, Operation> FUNCTIONS = Operation.functionsUpTo(Operation.IF);

  /** A variable's range in the state, the parameters or the forcing, as {@code source} says. */
  public record Symbol(Operation source, int first, int size, boolean isIndexed) {}

  /** Whether a word is a valid name in a formula. */
  public static boolean isName(String word) {
    return word.length() <= 64 && word.matches(Tokenizer.NAME);
  }

  /** Parses a formula. If it uses the index i, it has a value for each point of what it reads. */
  public Formula parse(String text) {
    return parse(text, FormulaParser.ANY_RANGE);
  }

  /** Parses a formula over {@code range} points, or without an index if that is 0. */
  public Formula parse(String text, int range) {
    return new FormulaParser(this, range, FUNCTIONS).formula(text);
  }
}
