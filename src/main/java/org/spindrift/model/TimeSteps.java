package org.spindrift.model;

import java.util.Optional;
import org.spindrift.settings.CanonicalText;
import org.spindrift.settings.Section;

/** Checks that a time interval is a whole number of a model's steps. */
public final class TimeSteps {
  /** Decimals that were rounded when they were written may miss by this share of a step. */
  private static final double TOLERANCE = 1e-4;

  private TimeSteps() {}

  /** What is wrong with the interval from {@code from} to {@code to}, as the end of a sentence. */
  public static Optional<String> mismatch(Model model, double from, double to) {
    return model.step().isEmpty()
        ? Optional.empty()
        : mismatch(model.step().getAsDouble(), from, to);
  }

  /** The same for a step of this length. */
  public static Optional<String> mismatch(double dt, double from, double to) {
    if (from == to) {
      return Optional.empty();
    }
    double steps = (to - from) / dt;
    double rounding = 4 * Math.ulp(Math.max(Math.abs(from), Math.abs(to))) / dt;
    if (steps > Integer.MAX_VALUE) {
      return Optional.of("more than two billion steps of model.dt = " + CanonicalText.plain(dt));
    }
    return Math.abs(steps - Math.rint(steps)) <= TOLERANCE + rounding && Math.rint(steps) > 0
        ? Optional.empty()
        : Optional.of("not a multiple of model.dt = " + CanonicalText.plain(dt));
  }

  /** Reads a positive interval that the models must be able to cover. */
  public static double read(Section section, String key, Model... models) {
    return check(section, key, section.positive(key), models);
  }

  /** The same for a time that has been read from the key. */
  public static double check(Section section, String key, double time, Model... models) {
    for (Model model : models) {
      String mismatch = mismatch(model, 0, time).orElse("");
      String complaint = "is %s, which is %s; change one of them";
      section.require(mismatch.isEmpty(), key, complaint, CanonicalText.plain(time), mismatch);
    }
    return time;
  }
}
