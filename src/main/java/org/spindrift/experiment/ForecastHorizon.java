package org.spindrift.experiment;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.spindrift.experiment.data.ModelClock;
import org.spindrift.experiment.data.Schedule;
import org.spindrift.model.Model;
import org.spindrift.model.TimeSteps;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/**
 * The cycles that are predicted past the last observation.
 *
 * @param micros the length of {@code interval} in microseconds if times are dates, and otherwise 0
 */
public record ForecastHorizon(int cycles, double interval, double micros) implements Serializable {
  public static final ForecastHorizon NONE = new ForecastHorizon(0, 0, 0);

  static final List<Key> KEYS =
      List.of(
          Key.required("cycles", "how many cycles to predict"),
          Key.optional(
              "interval", "the observations' median gap", "time between the predicted cycles"));

  private static final int MAX_CYCLES = 10_000_000;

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
            ? TimeSteps.read(own, "interval", model, experiment.trueDynamics())
            : medianGap(experiment.schedule(), model.step().orElse(1));
    return new ForecastHorizon(
        cycles, interval, experiment.isDated() ? interval * ModelClock.unitMicros(root) : 0);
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
