package org.spindrift.math.formula;

/** An error in a formula. The message gives the position and the cause. */
final class FormulaException extends RuntimeException {
  private final String definition;

  FormulaException(String definition, int position, String problem) {
    super("at character %d: %s".formatted(position + 1, problem));
    this.definition = definition;
  }

  /** The named expression that has the error; empty if the formula itself has it. */
  String definition() {
    return definition;
  }
}
