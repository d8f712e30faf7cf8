package org.spindrift.experiment.read;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.ForecastHorizon;
import org.spindrift.experiment.Schedule;
import org.spindrift.experiment.TwinSchedule;
import org.spindrift.model.Model;
import org.spindrift.model.TimeSteps;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/** Reads the forecast key: a number of cycles, or a section. */
public final class HorizonReader {
  public static final List<Key> KEYS =
      List.of(
          Key.required("cycles", "how many times to predict"),
          Key.optional("interval", "the observations' median gap", "time between them"));

  private static final int MOST_CYCLES = 10_000_000;

  private HorizonReader() {}

  /** {@code holder} is the top level or a method. */
  static ForecastHorizon read(Section holder, Experiment experiment, DoubleSupplier unitMicros) {
    if (!holder.has("forecast")) {
      return ForecastHorizon.NONE;
    }
    boolean isSection = holder.isSection("forecast");
    Section own = isSection ? holder.child("forecast").allow(KEYS) : holder;
    int cycles = own.whole(isSection ? "cycles" : "forecast", 0, MOST_CYCLES);
    Model model = experiment.model();
    Model truth = experiment.schedule() instanceof TwinSchedule twin ? twin.model() : model;
    double interval =
        isSection && own.has("interval")
            ? TimeSteps.read(own, "interval", model, truth)
            : medianGap(experiment.schedule()).orElse(model.step().orElse(1));
    return new ForecastHorizon(
        cycles, interval, experiment.isDated() ? interval * unitMicros.getAsDouble() : 0);
  }

  private static OptionalDouble medianGap(Schedule schedule) {
    if (schedule instanceof TwinSchedule twin) {
      return OptionalDouble.of(twin.interval());
    }
    double[] gaps =
        IntStream.rangeClosed(2, schedule.cycles())
            .mapToDouble(schedule::gap)
            .filter(gap -> gap > 0)
            .sorted()
            .toArray();
    return gaps.length == 0
        ? OptionalDouble.empty()
        : OptionalDouble.of(gaps[(gaps.length - 1) / 2]);
  }
}
