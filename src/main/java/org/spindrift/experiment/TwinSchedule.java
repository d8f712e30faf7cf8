package org.spindrift.experiment;

import static org.spindrift.settings.CanonicalText.plain;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.spindrift.experiment.data.Schedule;
import org.spindrift.experiment.data.SeriesReader;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.ArrayKeys;
import org.spindrift.model.Model;
import org.spindrift.model.ModelSetup;
import org.spindrift.model.SmoothNoiseModel;
import org.spindrift.model.TimeSteps;
import org.spindrift.model.registry.ModelTypes;
import org.spindrift.observation.CloudCover;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.sensor.SensorDefinition;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/**
 * A twin experiment: true trajectories are drawn from {@code model}, and observations of them from
 * {@code observationModel}.
 *
 * @param truths the number of true trajectories, which the runs take in turn
 * @param intervals the times between observations, which repeat
 * @param layers null unless the state is a grid
 */
public record TwinSchedule(
    Model model,
    ObservationModel observationModel,
    int trajectories,
    int cycles,
    int burnIn,
    double start,
    double[] intervals,
    int truths,
    @Nullable CloudCover clouds,
    @Nullable GridLayers layers)
    implements Schedule {
  private static final int MAX_CYCLES = 100_000_000;

  static final List<Key> KEYS =
      List.of(
          Key.required("cycles", "number of observation times"),
          Key.of("trajectories", "1", "number of independent runs of each method"),
          Key.optional(
              "truths", "trajectories", "number of truths, which the trajectories take in turn"),
          Key.optional("interval", "model.dt", "time between observations, or a list that repeats"),
          Key.optional("clouds", "patches that hide a grid's observations"),
          Key.of("burn-in", "0", "cycles that the summary's scores leave out"),
          Key.optional("model", "the model's keys that differ in the truth"));

  @Override
  public double time(int cycle) {
    if (intervals.length > 1) {
      int rounds = cycle / intervals.length;
      return start
          + rounds * Vectors.sum(intervals)
          + Arrays.stream(intervals, 0, cycle % intervals.length).sum();
    }
    double interval = intervals[0];
    // Divide where possible: 3 / 10.0 is the 0.3 that users look for, and 3 * 0.1 is not.
    double perUnit = 1 / interval;
    return start + (perUnit == Math.rint(perUnit) ? cycle / perUnit : cycle * interval);
  }

  @Override
  public double gap(int cycle) {
    return intervals[Math.floorMod(cycle - 1, intervals.length)];
  }

  /** The median interval. */
  public double interval() {
    return Arrays.stream(intervals).sorted().toArray()[(intervals.length - 1) / 2];
  }

  static TwinSchedule read(
      ExperimentReader context, List<SensorDefinition> sensors, ModelSetup setup) {
    Section root = context.root();
    Section twin = root.child("twin").allow(KEYS);
    String unused = "has no use in a twin, which draws its observations; remove it, or remove twin";
    root.forbid(List.of("group-by"), unused);
    sensors.forEach(sensor -> sensor.section().forbid(Key.names(SeriesReader.KEYS), unused));
    Model model = setup.model();
    ModelSetup truth = twin.has("model") ? readTrueModel(twin, context) : setup;
    int size = model.dimension();
    int trueSize = truth.model().dimension();
    twin.require(
        trueSize == size,
        "model",
        "has %d components and model %d; make them equal",
        trueSize,
        size);
    int cycles = twin.whole("cycles", 1, MAX_CYCLES);
    double[] intervals = readIntervals(twin, model, truth.model());
    int trajectories = twin.whole("trajectories", 1, 1_000_000);
    return new TwinSchedule(
        truth.model(),
        SensorDefinition.stack(
            twin.has("model") ? new SensorReader(truth, context).read() : sensors),
        trajectories,
        cycles,
        twin.whole("burn-in", 0, cycles - 1),
        context.prior().has("time") ? context.prior().number("time") : 0,
        intervals,
        twin.has("truths") ? twin.whole("truths", 1, trajectories) : trajectories,
        twin.has("clouds") ? readClouds(twin, sensors, size, context) : null,
        context
            .grid(root.child("model"))
            .filter(grid -> grid.size() == size)
            .map(grid -> new GridLayers(grid.fields(), grid.levels().values(), grid.slots()))
            .orElse(null));
  }

  private static double[] readIntervals(Section twin, Model model, Model truth) {
    if (twin.has("interval")) {
      double[] intervals = new ArrayKeys(twin).positives("interval");
      Arrays.stream(intervals)
          .forEach(each -> TimeSteps.check(twin, "interval", each, model, truth));
      return intervals;
    }
    double step = model.step().orElse(1);
    Optional<String> fault = TimeSteps.mismatch(truth, 0, step);
    twin.refuse(
        fault, "interval", "is by default " + plain(step) + ", which for the truth is %s; set it");
    return new double[] {step};
  }

  /** A truth of another type shares no keys with the model. */
  private static ModelSetup readTrueModel(Section twin, ExperimentReader context) {
    Section own = twin.child("model");
    Section model = context.root().child("model");
    boolean isOtherType = own.has("type") && !own.text("type").equals(model.text("type"));
    return ModelTypes.read(isOtherType ? own : own.withFallback(model), context);
  }

  private static CloudCover readClouds(
      Section twin, List<SensorDefinition> sensors, int dimension, ExperimentReader context) {
    Map<String, ObservationModel> byName = new LinkedHashMap<>();
    sensors.forEach(sensor -> byName.put(sensor.name(), sensor.observationModel()));
    return CloudCover.read(
        twin, byName, SmoothNoiseModel.requireGrid(twin, "clouds", dimension, context));
  }
}
