package org.spindrift.experiment.data;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.function.LongUnaryOperator;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.spindrift.model.TimeSteps;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;
import org.spindrift.settings.TextValues;
import org.spindrift.settings.TimeLength;

/**
 * The cycles of the analysis section. A row joins the first that is not before its own time, which
 * is rounded to the nearest step if the model has steps.
 *
 * @param steps null if the model has none
 * @param phase the time of one step
 * @param isStill whether the model does not move, so that every row has its cycle's time
 * @param written the cycles' times, as files have them
 * @param times the same in model time
 * @param slack a time this near a cycle's differs from it only by rounding
 */
public record AnalysisTimes(
    ModelClock clock,
    @Nullable TimeTolerance steps,
    long phase,
    boolean isStill,
    long[] written,
    double[] times,
    double slack)
    implements RowTimes {
  public static final List<Key> KEYS =
      List.of(
          Key.required("every", "the time between two cycles, as 1 day, 1 month or a number"),
          Key.optional("from", "the first row's time", "the time of the first cycle"));

  static final int MOST_CYCLES = 2_000_000;

  static boolean isStill(Section root) {
    return root.child("model").has("type") && root.child("model").text("type").equals("none");
  }

  /** For rows from {@code first} to {@code last}. Its clock starts at the first row's own time. */
  static AnalysisTimes read(
      Section root, ModelClock given, OptionalDouble modelStep, long first, long last) {
    Section section = root.child("analysis").allow(KEYS);
    boolean isStill = isStill(root);
    OptionalLong from = given.written(section, "from");
    section.expect(
        from.isPresent() || !section.has("from"),
        "from",
        "a date, as 2020-03-04 or \"2020-03-04T12:00Z\"");
    OptionalLong prior = given.written(root.child("prior"), "time");
    TimeTolerance steps =
        isStill || modelStep.isEmpty()
            ? null
            : TimeTolerance.read(root, section, given, modelStep.getAsDouble());
    long phase = from.orElse(prior.orElse(first));
    long start = steps == null ? first : steps.nearest(first, phase);
    ModelClock clock = given.startingAt(start);
    LongUnaryOperator sequence = sequence(root, section, clock, from.orElse(start));
    double zero = clock.time(sequence.applyAsLong(0));
    double length = clock.time(sequence.applyAsLong(1)) - zero;
    section.require(length > 0, "every", "is too short to tell two times apart; make it longer");
    double slack = steps != null ? 1e-3 * steps.step() : clock.isDated() ? 0 : 1e-9 * length;

    double earliest =
        Math.min(
                clock.time(start),
                prior.isPresent() ? clock.time(prior.getAsLong()) : priorNumber(root))
            - slack;
    double end = clock.time(steps == null ? last : steps.nearest(last, phase)) - slack;
    section.require(
        (end - Math.max(zero, earliest)) / length < MOST_CYCLES,
        "every",
        "makes more than %,d cycles; make it longer, or check the rows' times",
        MOST_CYCLES);
    section.require(
        (earliest - zero) / length < 1e12, "from", "is too far from the rows; move it nearer");
    // Steps of the calendar differ in length, so this may be too late.
    long k = (long) Math.max(0, (earliest - zero) / length);
    while (k > 0 && clock.time(sequence.applyAsLong(k)) >= earliest) {
      k--;
    }
    LongStream.Builder cycles = LongStream.builder();
    for (double time = Double.NEGATIVE_INFINITY; time < end; k++) {
      long cycle = sequence.applyAsLong(k);
      time = clock.time(cycle);
      if (time >= earliest) {
        cycles.add(cycle);
      }
    }
    long[] written = cycles.build().toArray();
    double[] times = Arrays.stream(written).mapToDouble(clock::time).toArray();
    if (steps != null) {
      section.refuse(
          TimeSteps.mismatch(steps.step(), 0, length), "every", "is %s; change one of them");
      for (int i = 1; i < times.length; i++) {
        section.refuse(
            TimeSteps.mismatch(steps.step(), times[i - 1], times[i]),
            "every",
            "is %s; change one of them");
      }
    }
    return new AnalysisTimes(clock, steps, phase, isStill, written, times, slack);
  }

  private static double priorNumber(Section root) {
    Section prior = root.child("prior");
    return prior.has("time") ? prior.number("time") : Double.POSITIVE_INFINITY;
  }

  /** From k to the time from + k × every. */
  private static LongUnaryOperator sequence(
      Section root, Section section, ModelClock clock, long from) {
    if (clock.isDated() && Double.isNaN(TextValues.number(section.text("every")))) {
      TimeLength length = TimeLength.read(section, "every");
      if (!length.isFixed()) {
        CalendarSteps months =
            CalendarSteps.ofMonths(clock.calendar(), clock.zone(), from, length, new long[0]);
        return k -> months.dateAt((double) k);
      }
      if (clock.isMonthly()) {
        return k ->
            clock.calendar().date(clock.calendar().count(from) + k * (long) length.micros());
      }
    }
    double every = ModelTimes.span(root, section, "every");

    return k -> clock.plus(from, (double) k, every);
  }

  /** A row's own time, as files have it. */
  long own(long time) {
    return steps == null ? time : steps.nearest(time, phase);
  }

  @Override
  public int cycle(long time) {
    int found = Arrays.binarySearch(times, clock.time(own(time)) - slack);
    return (found >= 0 ? found : -found - 1) + 1;
  }

  @Override
  public double time(long time) {
    double own = clock.time(own(time));
    double cycle = times[cycle(time) - 1];
    return isStill || cycle - own <= slack ? cycle : own;
  }
}
