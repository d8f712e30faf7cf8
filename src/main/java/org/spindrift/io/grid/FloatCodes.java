package org.spindrift.io.grid;

/** The bits of a float variable's two codes for a missing value, which may be the same. */
record FloatCodes(int first, int second) {
  private static final int EXPONENT = 0x7f800000;

  /** So is a number that is not finite. */
  boolean isMissing(int bits) {
    return bits == first || bits == second || (bits & EXPONENT) == EXPONENT;
  }

  /**
   * Puts 1 where {@link #isMissing} holds, and else 0, by arithmetic that suits vector registers.
   */
  void flag(int[] bits, int[] missing, int count) {
    for (int i = 0; i < count; i++) {
      missing[i] =
          (signIfZero(bits[i] ^ first)
                  | signIfZero(bits[i] ^ second)
                  | signIfZero(~bits[i] & EXPONENT))
              >>> 31;
    }
  }

  private static int signIfZero(int word) {
    return (word - 1) & ~word;
  }
}
