package org.spindrift.math.formula;

/** An error in a formula. The message gives the position and the cause. */
final class FormulaException extends RuntimeException {
  /** The named expression that has the error; empty if the formula itself has it. */
  final String definition;

  FormulaException(String definition, int position, String problem) {
    super("at character %d: %s".formatted(position + 1, problem));
    this.definition = definition;
  }
}
