package org.spindrift.io.table;

import java.util.BitSet;

/** Gives years such as 21 their century, and records whether they may have been days. */
final class TwoDigitYears {
  /** POSIX reads two digits as a year from 1969 to 2068. */
  private static final int POSIX_FIRST = 69;

  /** Records seldom reach beyond this year of the century, or begin before it in the last. */
  private static final int DOUBTFUL = 50;

  private final BitSet seen = new BitSet();
  private int first = POSIX_FIRST;

  // For dates such as 13/04/20: how often each end changed, and whether the last is no day.
  private long lastFront = -1;
  private long lastBack = -1;
  private long frontChanges;
  private long backChanges;
  private boolean sawNoDayAtBack;
  private int margin;

  int full(int year) {
    seen.set(year);
    return year + (year >= first ? 1900 : 2000);
  }

  boolean sawAny() {
    return !seen.isEmpty();
  }

  /** Takes the first and the last number of a date that may also have its year first. */
  void noteEnds(long front, long back, int separator) {
    // Dots mostly have the day first, and dashes the year.
    margin = separator == '.' ? -1 : separator == '-' ? 31 : 0;
    frontChanges += lastFront >= 0 && front != lastFront ? 1 : 0;
    backChanges += lastBack >= 0 && back != lastBack ? 1 : 0;
    sawNoDayAtBack |= back == 0 || back > 31;
    lastFront = front;
    lastBack = back;
  }

  /** Days change more often than years. */
  boolean mayComeFirst() {
    return lastFront >= 0 && !sawNoDayAtBack && frontChanges <= backChanges + margin;
  }

  /** Keeps a record that runs through 1968 and 1969 in one piece. Returns whether years moved. */
  boolean joinCenturies() {
    int before = seen.previousSetBit(POSIX_FIRST - 1);
    int after = seen.nextSetBit(POSIX_FIRST);
    if (first != POSIX_FIRST || before < DOUBTFUL || after < 0) {
      return false;
    }
    int longest = after - before;
    int previous = seen.length() - 101;
    for (int year : seen.stream().toArray()) {
      if (year - previous > longest) {
        longest = year - previous;
        first = year;
      }
      previous = year;
    }
    return first != POSIX_FIRST;
  }

  /** Whether a year was put in the 2050s or 2060s. */
  boolean isCenturyInDoubt() {
    return first == POSIX_FIRST && seen.previousSetBit(POSIX_FIRST - 1) >= DOUBTFUL;
  }
}
