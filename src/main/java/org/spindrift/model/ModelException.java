package org.spindrift.model;

import java.util.Optional;
import org.apache.commons.lang3.exception.ExceptionUtils;

/**
 * A user's model has failed. A stepper knows only the time and a member's place in its block, so
 * those who catch this on its way up add what they know, and throw it on.
 */
public final class ModelException extends RuntimeException {
  public static final int UNKNOWN = -1;

  private final String problem;
  private final String detail;
  private final double time;
  private boolean isDivergence;
  private int member;
  private int cycle = UNKNOWN;
  private String subject = "";

  public ModelException(String problem, String detail) {
    this(problem, detail, UNKNOWN, Double.NaN);
  }

  /** The member may be UNKNOWN. */
  public ModelException(String problem, String detail, int member, double time) {
    this.problem = problem;
    this.detail = detail;
    this.member = member;
    this.time = time;
  }

  /** Marks it as a number that is not finite, which ends only its own run. */
  public ModelException asDivergence() {
    isDivergence = true;
    return this;
  }

  /** The one among a failure's causes, since Spark wraps what a task throws. */
  public static Optional<ModelException> findIn(Throwable failure) {
    return Optional.ofNullable(ExceptionUtils.throwableOfType(failure, ModelException.class));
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
    String when =
        (cycle == UNKNOWN ? "" : " in cycle " + cycle)
            + (Double.isNaN(time) ? "" : " at time " + time);
    return problem + (who.isEmpty() ? "" : " for " + who) + when + "; " + detail;
  }
}
