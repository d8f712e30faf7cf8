package org.spindrift.experiment;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.spindrift.experiment.data.ModelClock;
import org.spindrift.experiment.data.ModelTimes;
import org.spindrift.experiment.data.Schedule;
import org.spindrift.model.Model;
import org.spindrift.model.TimeSteps;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;
import org.spindrift.settings.TimeLength;

/**
 * The cycles that are predicted past the last observation.
 *
 * @param clock that of the observations
 */
public record ForecastHorizon(int cycles, double interval, ModelClock clock)
    implements Serializable {
  public static final ForecastHorizon NONE = new ForecastHorizon(0, 0, ModelClock.NUMBERS);

  static final List<Key> KEYS =
      List.of(
          Key.required("cycles", "how many cycles to predict"),
          Key.optional(
              "interval", "the observations' median gap", "time between the predicted cycles"));

  private static final int MAX_CYCLES = 10_000_000;
  private static final double MAX_MICROS = 1.2e6 * TimeLength.MEAN_MONTH;

  /**
   * Reads the forecast key, a number of cycles or a section, from a method or else the top level.
   */
  static ForecastHorizon read(Section root, Section method, Experiment experiment) {
    Section holder = method.has("forecast") ? method : root;
    if (!holder.has("forecast")) {
      return NONE;
    }
    boolean isSection = holder.isSection("forecast");
    Section own = isSection ? holder.child("forecast").allow(KEYS) : holder;
    int cycles = own.whole(isSection ? "cycles" : "forecast", 0, MAX_CYCLES);
    Model model = experiment.model();
    double interval =
        isSection && own.has("interval")
            ? TimeSteps.check(
                own,
                "interval",
                ModelTimes.span(root, own, "interval"),
                model,
                experiment.trueDynamics())
            : medianGap(experiment.schedule(), model.step().orElse(1));
    ModelClock clock =
        experiment.isDated() ? experiment.schedule().series().get(0).clock() : ModelClock.NUMBERS;
    holder.require(
        !clock.isDated() || cycles * interval * clock.unitMicros() < MAX_MICROS,
        "forecast",
        "reaches more than 100,000 years ahead; predict fewer cycles");
    return new ForecastHorizon(cycles, interval, clock);
  }

  /** The date that lies some cycles after that of the last observation. */
  public long date(long last, int ahead) {
    return ahead == 0 ? last : clock.plus(last, ahead, interval);
  }

  private static double medianGap(Schedule schedule, double fallback) {
    if (schedule instanceof TwinSchedule twin) {
      return twin.interval();
    }
    double[] gaps =
        IntStream.rangeClosed(2, schedule.cycles())
            .mapToDouble(schedule::gap)
            .filter(gap -> gap > 0)
            .sorted()
            .toArray();
    return gaps.length == 0 ? fallback : gaps[(gaps.length - 1) / 2];
  }
}
