package org.spindrift.io.grid;

/** The bits of a float variable's two codes for a missing value, which may be the same. */
record FloatCodes(int first, int second) {
  private static final int EXPONENT = 0x7f800000;

  /** So is a number that is not finite. */
  boolean isMissing(int bits) {
    return bits == first || bits == second || (bits & EXPONENT) == EXPONENT;
  }
}
