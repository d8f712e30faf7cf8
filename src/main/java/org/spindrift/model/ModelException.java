package org.spindrift.model;

import java.util.Optional;

/**
 * A user's model has failed. A stepper knows only the time and a member's place in its block, so
 * those who catch this on its way up add what they know, and throw it on.
 */
public final class ModelException extends RuntimeException {
  public static final int UNKNOWN = -1;

  private final String problem;
  private final String detail;
  private final double time;
  private final boolean isDivergence;
  private int member;
  private int cycle = UNKNOWN;
  private String subject = "";

  private ModelException(
      String problem, String detail, int member, double time, boolean isDivergence) {
    this.problem = problem;
    this.detail = detail;
    this.member = member;
    this.time = time;
    this.isDivergence = isDivergence;
  }

  /** A failure that ends the command. The member and the time may be UNKNOWN and NaN. */
  public static ModelException of(String problem, String detail, int member, double time) {
    return new ModelException(problem, detail, member, time, false);
  }

  /** A number that is not finite, which ends only its own run. */
  public static ModelException divergence(String problem, String detail, int member, double time) {
    return new ModelException(problem, detail, member, time, true);
  }

  /** The one among a failure's causes, since Spark wraps what a task throws. */
  public static Optional<ModelException> findIn(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof ModelException found) {
        return Optional.of(found);
      }
    }
    return Optional.empty();
  }

  public boolean isDivergence() {
    return isDivergence;
  }

  /** Counts the member from the start of whatever holds its block. */
  public ModelException inBlock(int firstMember) {
    if (member != UNKNOWN) {
      member += firstMember;
    }
    return this;
  }

  /** Names what was being advanced where that is no member, as "the truth". */
  public ModelException withSubject(String state) {
    subject = state;
    return this;
  }

  public ModelException inCycle(int number) {
    cycle = number;
    return this;
  }

  @Override
  public String getMessage() {
    String who = subject.isEmpty() && member != UNKNOWN ? "member " + member : subject;
    return problem
        + (who.isEmpty() ? "" : " for " + who)
        + (cycle == UNKNOWN ? "" : " in cycle " + cycle)
        + (Double.isNaN(time) ? "" : " at time " + time)
        + "; "
        + detail;
  }
}
