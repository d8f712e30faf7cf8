package org.spindrift.fuzz;

/** The two ways in which a parser may end. Any other is a finding of the fuzzer. */
public enum Outcome {
  READ,
  REFUSED;

  /** A refusal that says nothing is a finding too. */
  public static Outcome refusal(Exception cause) {
    if (cause.getMessage() == null || cause.getMessage().isBlank()) {
      throw new AssertionError("a refusal has no message", cause);
    }
    return REFUSED;
  }

  /** Makes a finding of a result that cannot be right. */
  public static void check(boolean holds, String fault) {
    if (!holds) {
      throw new AssertionError(fault);
    }
  }
}
