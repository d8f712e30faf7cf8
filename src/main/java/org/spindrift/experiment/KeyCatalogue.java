package org.spindrift.experiment;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.spindrift.experiment.data.QualityKeys;
import org.spindrift.experiment.data.WithheldPatches;
import org.spindrift.experiment.grid.GridFiles;
import org.spindrift.experiment.grid.PriorMeanField;
import org.spindrift.experiment.grid.StateGrid;
import org.spindrift.geometry.GeometryTypes;
import org.spindrift.method.ensemble.Localization;
import org.spindrift.method.ensemble.Seek;
import org.spindrift.method.registry.MethodTypes;
import org.spindrift.model.ComponentKeys;
import org.spindrift.model.SmoothNoiseModel;
import org.spindrift.model.registry.ModelTypes;
import org.spindrift.observation.CloudCover;
import org.spindrift.observation.TimeRange;
import org.spindrift.observation.Withholding;
import org.spindrift.settings.Key;
import org.spindrift.settings.Kind;

/** Every key that an experiment file may have, gathered from the classes that read them. */
public final class KeyCatalogue {
  private KeyCatalogue() {}

  /** A section, or one type of it. */
  public record Entry(String title, String meaning, List<Key> keys) {}

  public static List<Entry> entries() {
    return Stream.of(general(), model(), prior(), twin(), sensors(), methods(), shared())
        .flatMap(entries -> entries)
        .toList();
  }

  /** The names of the keys that a type of method adds to its section. */
  public static List<String> methodKeys(String type) {
    return MethodTypes.ALL.stream()
        .filter(kind -> kind.name().equals(type))
        .flatMap(kind -> kind.keys().stream())
        .map(Key::name)
        .toList();
  }

  private static Stream<Entry> general() {
    return Stream.of(
        new Entry("top level", "the experiment as a whole", Study.KEYS),
        new Entry("output", "what is written", OutputSettings.KEYS),
        new Entry("checkpoint", "how often work is saved", Execution.CHECKPOINT_KEYS));
  }

  private static Stream<Entry> model() {
    return Stream.of(
            Stream.of(
                new Entry("model", "for every type", ComponentKeys.KEYS),
                new Entry(
                    "model.bounds", "the limits that states are clipped to", ComponentKeys.BOUNDS)),
            types("model", ModelTypes.KINDS),
            types("model.geometry", GeometryTypes.KINDS),
            Stream.of(
                new Entry("model.geometry.type = grid", StateGrid.MEANING, StateGrid.KEYS),
                new Entry(
                    "model.forcing.NAME",
                    "a series that formulas can use; it also has the keys of a table",
                    List.of(TimeTableReader.BETWEEN))))
        .flatMap(entries -> entries);
  }

  private static Stream<Entry> prior() {
    return Stream.of(
        new Entry("prior", "the distribution of the initial state", Prior.KEYS),
        new Entry("prior.mean", "as a section: a field in NetCDF files", PriorMeanField.KEYS),
        new Entry("prior.mixture", "a Gaussian mixture", Prior.MIXTURE_KEYS));
  }

  private static Stream<Entry> twin() {
    return Stream.of(
        new Entry(
            "twin", "a twin experiment, with simulated truths and observations", TwinSchedule.KEYS),
        new Entry("twin.clouds", "gaps in the simulated observations", CloudCover.KEYS));
  }

  private static Stream<Entry> sensors() {
    return Stream.of(
        new Entry("sensors.NAME", "one source of observations", SensorReader.KEYS),
        new Entry(
            "sensors.NAME.quality",
            "which values to use",
            Key.join(QualityKeys.FLAG_KEYS, QualityKeys.COLUMN, QualityKeys.VARIABLE)),
        new Entry("sensors.NAME.withhold", "as a section", Withholding.KEYS),
        new Entry("sensors.NAME.withhold-patches", "for NetCDF files", WithheldPatches.KEYS),
        new Entry(
            "sensors.NAME.scored", "with advected-by: the forecasts that count", TimeRange.KEYS));
  }

  private static Stream<Entry> methods() {
    return Stream.of(
            Stream.of(new Entry("methods.NAME", "for every type", MethodReader.SHARED_KEYS)),
            types("methods.NAME", MethodTypes.ALL),
            Stream.of(
                new Entry("methods.NAME.localization", "for the local methods", Localization.KEYS),
                new Entry("methods.NAME.eofs", "for seek", Seek.EOF_KEYS),
                new Entry("methods.NAME.estimate", "keys to learn", EstimateReader.KEYS)))
        .flatMap(entries -> entries);
  }

  /** The sections that may appear in several places. */
  private static Stream<Entry> shared() {
    return Stream.of(
        new Entry(
            "forecast", "as a section, at the top level or in a method", ForecastHorizon.KEYS),
        new Entry("smooth-noise", "in model, or in prior", SmoothNoiseModel.KEYS),
        new Entry("box", "in a sensor, or in model.geometry", GridFiles.BOX_KEYS),
        new Entry(
            "table",
            "a file of values that change with time: a forcing, or a matrix, an offset or a noise",
            TimeTableReader.KEYS));
  }

  private static Stream<Entry> types(String section, List<? extends Kind<?, ?>> kinds) {
    return kinds.stream()
        .map(kind -> new Entry(section + ".type = " + kind.name(), kind.meaning(), kind.keys()));
  }

  /** The default of a key that a file does not set, if its section is there and it has one. */
  static Optional<ConfigValue> defaultValue(Config config, List<String> path) {
    String section = path.size() == 1 ? "" : ConfigUtil.joinPath(path.subList(0, path.size() - 1));
    if (section.isEmpty() || !config.hasPath(section)) {
      return Optional.empty();
    }
    String title =
        path.get(0)
            + (path.size() > 2 ? ".NAME" : "")
            + (config.hasPath(section + ".type")
                ? ".type = " + config.getString(section + ".type")
                : "");
    return entries().stream()
        .filter(entry -> entry.title.equals(title))
        .flatMap(entry -> entry.keys.stream())
        .filter(key -> key.name().equals(path.get(path.size() - 1)))
        .flatMap(key -> Stream.ofNullable(key.value()))
        .findFirst();
  }
}
