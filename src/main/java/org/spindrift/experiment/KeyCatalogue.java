package org.spindrift.experiment;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.spindrift.experiment.data.AnalysisTimes;
import org.spindrift.experiment.data.GridSource;
import org.spindrift.experiment.data.QualityKeys;
import org.spindrift.experiment.grid.GridFiles;
import org.spindrift.experiment.grid.MemberFileReader;
import org.spindrift.experiment.grid.PriorMeanField;
import org.spindrift.experiment.grid.StateGrid;
import org.spindrift.geometry.GeometryTypes;
import org.spindrift.method.ensemble.Seek;
import org.spindrift.method.ensemble.StaticMembers;
import org.spindrift.method.ensemble.local.Localization;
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
  /** A section, or one type of it. */
  public record Entry(String title, String meaning, List<Key> keys) {}

  private final List<Entry> entries = new ArrayList<>();

  private KeyCatalogue() {
    add("top level", "the experiment as a whole", Study.KEYS);
    add("output", "what is written", OutputSettings.KEYS);
    add("checkpoint", "how often work is saved", Execution.CHECKPOINT_KEYS);
    add("model", "for every type", ComponentKeys.KEYS);
    add("model.bounds", "the limits that states are clipped to", ComponentKeys.BOUNDS);
    addTypes("model", ModelTypes.KINDS);
    addTypes("model.geometry", GeometryTypes.KINDS);
    add("model.geometry.type = grid", StateGrid.MEANING, StateGrid.KEYS);
    add(
        "model.forcing.NAME",
        "a series that formulas can use; it also has the keys of a table",
        List.of(TimeTableReader.BETWEEN));
    add("prior", "the distribution of the initial state", Prior.KEYS);
    add("prior.mean", "as a section: a field in NetCDF files", PriorMeanField.KEYS);
    add("prior.ensemble", "members in NetCDF files", MemberFileReader.KEYS);
    add("prior.mixture", "a Gaussian mixture", Prior.MIXTURE_KEYS);
    add("twin", "a twin experiment, with simulated truths and observations", TwinSchedule.KEYS);
    add("analysis", "cycles that gather the rows of files", AnalysisTimes.KEYS);
    add("twin.clouds", "gaps in the simulated observations", CloudCover.KEYS);
    add("sensors.NAME", "one source of observations", SensorReader.KEYS);
    add("sensors.NAME.quality", "which values to use", QualityKeys.SECTION_KEYS);
    add("sensors.NAME.withhold", "as a section", Withholding.KEYS);
    add("sensors.NAME.withhold-patches", "for NetCDF files", GridSource.PATCH_KEYS);
    add("sensors.NAME.scored", "with advected-by: the forecasts that count", TimeRange.KEYS);
    add("methods.NAME", "for every type", MethodReader.SHARED_KEYS);
    addTypes("methods.NAME", MethodTypes.ALL);
    add("methods.NAME.static", "static members, for enoi and the hybrids", StaticMembers.KEYS);
    add("methods.NAME.localization", "for the local methods", Localization.KEYS);
    add("methods.NAME.eofs", "for seek", Seek.EOF_KEYS);
    add("methods.NAME.estimate", "keys to learn", EstimateReader.KEYS);
    add("forecast", "as a section, at the top level or in a method", ForecastHorizon.KEYS);
    add("smooth-noise", "in model, or in prior", SmoothNoiseModel.KEYS);
    add("box", "in a sensor, or in model.geometry", GridFiles.BOX_KEYS);
    add(
        "table",
        "a file of values that change with time: a forcing, or a matrix, an offset or a noise",
        TimeTableReader.KEYS);
  }

  public static List<Entry> entries() {
    return new KeyCatalogue().entries;
  }

  /** The names of the keys that a type of method adds to its section. */
  public static List<String> methodKeys(String type) {
    return MethodTypes.ALL.stream()
        .filter(kind -> kind.name().equals(type))
        .flatMap(kind -> kind.keys().stream())
        .map(Key::name)
        .toList();
  }

  private void add(String title, String meaning, List<Key> keys) {
    entries.add(new Entry(title, meaning, keys));
  }

  private void addTypes(String section, List<? extends Kind<?, ?>> kinds) {
    kinds.forEach(kind -> add(section + ".type = " + kind.name(), kind.meaning(), kind.keys()));
  }

  /** The default of a key that a file does not set, if its section is there and it has one. */
  static Optional<ConfigValue> defaultValue(Config config, List<String> path) {
    String section = path.size() == 1 ? "" : ConfigUtil.joinPath(path.subList(0, path.size() - 1));
    if (section.isEmpty() || !config.hasPath(section)) {
      return Optional.empty();
    }
    String type =
        config.hasPath(section + ".type") ? ".type = " + config.getString(section + ".type") : "";
    String title = path.get(0) + (path.size() > 2 ? ".NAME" : "") + type;
    return entries().stream()
        .filter(entry -> entry.title.equals(title))
        .flatMap(entry -> entry.keys.stream())
        .filter(key -> key.name().equals(path.get(path.size() - 1)))
        .flatMap(key -> Stream.ofNullable(key.value()))
        .findFirst();
  }
}
