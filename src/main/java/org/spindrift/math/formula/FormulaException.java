package org.spindrift.math.formula;

/** A fault in a formula. The message gives the position and the cause. */
public final class FormulaException extends RuntimeException {
  private final String definition;

  FormulaException(String definition, int position, String complaint) {
    super("at character %d: %s".formatted(position + 1, complaint));
    this.definition = definition;
  }

  /** The named expression in which the fault lies; empty if it is in the formula itself. */
  public String definition() {
    return definition;
  }
}
