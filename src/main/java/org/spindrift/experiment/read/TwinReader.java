package org.spindrift.experiment.read;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.spindrift.experiment.GridLayers;
import org.spindrift.experiment.TwinSchedule;
import org.spindrift.experiment.data.SeriesReader;
import org.spindrift.experiment.grid.Grids;
import org.spindrift.math.linalg.ArrayKeys;
import org.spindrift.model.Model;
import org.spindrift.model.ModelSetup;
import org.spindrift.model.SmoothNoiseKeys;
import org.spindrift.model.TimeSteps;
import org.spindrift.model.registry.ModelTypes;
import org.spindrift.observation.CloudCover;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.sensor.SensorDefinition;
import org.spindrift.settings.CanonicalText;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/** Reads how a twin's truths and observations are drawn. */
public final class TwinReader {
  public static final List<Key> KEYS =
      List.of(
          Key.required("cycles", "number of observation times"),
          Key.of("trajectories", "1", "number of independent runs of each method"),
          Key.optional(
              "truths", "trajectories", "number of truths, which the trajectories take in turn"),
          Key.optional("interval", "model.dt", "time between observations, or a list that repeats"),
          Key.optional("clouds", "none", "patches that hide a grid's observations"),
          Key.of("burn-in", "0", "cycles that the summary's scores leave out"),
          Key.optional("model", "none", "model keys that differ for the truth"));

  private TwinReader() {}

  static TwinSchedule read(
      ReadingContext around, List<SensorDefinition> sensors, ModelSetup nature) {
    Section root = around.root();
    Section twin = root.child("twin").allow(KEYS);
    refuseFileKeys(root, sensors);
    Model model = nature.model();
    ModelSetup truth = twin.has("model") ? truth(twin, around) : nature;
    if (truth.model().dimension() != model.dimension()) {
      throw twin.error(
          "model",
          "has %d components and model %d; make them equal"
              .formatted(truth.model().dimension(), model.dimension()));
    }
    int cycles = twin.whole("cycles", 1, MethodReader.MOST_CYCLES);
    double[] intervals = intervals(twin, model, truth.model());
    double interval = intervals[0];
    Optional<String> fault = TimeSteps.fault(truth.model(), 0, interval);
    if (fault.isPresent()) {
      throw twin.error(
          "interval",
          "is by default %s, which for the truth is %s; set it"
              .formatted(CanonicalText.plain(interval), fault.get()));
    }
    int trajectories = twin.whole("trajectories", 1, 1_000_000);
    return new TwinSchedule(
        truth.model(),
        SensorDefinition.stack(twin.has("model") ? SensorReader.read(around, truth) : sensors),
        trajectories,
        cycles,
        twin.whole("burn-in", 0, cycles - 1),
        around.prior().has("time") ? around.prior().number("time") : 0,
        intervals,
        twin.has("truths") ? twin.whole("truths", 1, trajectories) : trajectories,
        twin.has("clouds") ? clouds(twin, sensors, model.dimension(), around) : null,
        Grids.layout(root.child("model"), around.file())
            .filter(grid -> grid.size() == model.dimension())
            .map(grid -> new GridLayers(grid.fields(), grid.levels().values(), grid.slots()))
            .orElse(null));
  }

  private static double[] intervals(Section twin, Model model, Model truth) {
    if (!twin.has("interval")) {
      return new double[] {model.step().orElse(1)};
    }
    double[] intervals = new ArrayKeys(twin).positives("interval");
    for (double interval : intervals) {
      TimeSteps.check(twin, "interval", interval, model, truth);
    }
    return intervals;
  }

  private static void refuseFileKeys(Section root, List<SensorDefinition> sensors) {
    String complaint =
        "has no use in a twin, which draws its observations; remove it, or remove twin";
    root.forbid(List.of("group-by"), complaint);
    sensors.forEach(entry -> entry.section().forbid(Key.names(SeriesReader.KEYS), complaint));
  }

  /** A truth of another type shares no keys with the model. */
  private static ModelSetup truth(Section twin, ReadingContext around) {
    Section own = twin.child("model");
    Section model = around.root().child("model");
    boolean isOtherType = own.has("type") && !own.text("type").equals(model.text("type"));
    return ModelTypes.read(isOtherType ? own : own.over(model), new ModelInputs(around));
  }

  private static CloudCover clouds(
      Section twin, List<SensorDefinition> sensors, int dimension, ReadingContext around) {
    Map<String, ObservationModel> byName = new LinkedHashMap<>();
    sensors.forEach(entry -> byName.put(entry.name(), entry.observationModel()));
    return CloudCover.read(
        twin,
        byName,
        SmoothNoiseKeys.requireGrid(twin, "clouds", dimension, new ModelInputs(around)));
  }
}
