package org.spindrift.experiment.read;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.spindrift.experiment.settings.Key;
import org.spindrift.experiment.settings.Kind;

/** Every key that an experiment file may have, from the very lists that the readers use. */
public final class Catalogue {
  private Catalogue() {}

  /** A section, or one type of it. */
  public record Entry(String title, String meaning, List<Key> keys) {}

  public static List<Entry> entries() {
    List<Entry> entries = new ArrayList<>();
    ModelReader.KINDS.forEach(kind -> entries.add(entry("model", kind)));
    GeometryReader.KINDS.forEach(kind -> entries.add(entry("model.geometry", kind)));
    MethodReader.kinds().forEach(kind -> entries.add(entry("methods.NAME", kind)));
    entries.add(
        new Entry(
            "methods.NAME.localization",
            "for letkf, enkf and block-particle",
            EnsembleReader.LOCALIZATION_KEYS));
    entries.add(new Entry("methods.NAME", "for every type", MethodReader.SHARED_KEYS));
    entries.add(new Entry("methods.NAME.estimate", "keys to learn", EstimateReader.KEYS));
    entries.add(
        new Entry("forecast", "as a section, at the top level or in a method", HorizonReader.KEYS));
    entries.add(new Entry("methods.NAME.eofs", "for seek", EnsembleReader.EOF_KEYS));
    entries.add(new Entry("top level", "the experiment as a whole", StudyReader.KEYS));
    entries.add(new Entry("prior", "the law of the first state", PriorReader.KEYS));
    entries.add(new Entry("prior.mixture", "a prior of several parts", PriorReader.MIXTURE_KEYS));
    entries.add(new Entry("prior.mean", "as a section: a field in NetCDF files", GridKeys.PRIOR));
    entries.add(
        new Entry("prior.smooth-noise", "also model.smooth-noise", PatternReader.NOISE_KEYS));
    entries.add(new Entry("twin.clouds", "gaps in drawn observations", PatternReader.CLOUD_KEYS));
    entries.add(
        new Entry("sensors.NAME.withhold-patches", "for NetCDF files", PatternReader.PATCH_KEYS));
    entries.add(new Entry("twin", "drawn truths and observations", TwinReader.KEYS));
    entries.add(new Entry("sensors.NAME", "one source of observations", SensorReader.KEYS));
    entries.add(new Entry("sensors.NAME.withhold", "as a section", Withholding.KEYS));
    entries.add(
        new Entry(
            "sensors.NAME.quality",
            "which values to use",
            Key.join(Screening.FLAG_KEYS, Screening.COLUMN, Screening.VARIABLE)));
    entries.add(new Entry("model.bounds", "for every type", ComponentReader.BOUNDS));
    entries.add(
        new Entry(
            "model.forcing.NAME", "a series that formulas can use", TimedReader.FORCING_KEYS));
    entries.add(
        new Entry(
            "table", "in place of a matrix, an offset or a noise that changes", TimedReader.KEYS));

    entries.add(new Entry("box", "in a sensor, or in model.geometry", GridKeys.BOX_KEYS));
    entries.add(new Entry("checkpoint", "how often work is saved", StudyReader.CHECKPOINT_KEYS));
    entries.add(new Entry("output", "what is written", OutputReader.KEYS));
    return entries;
  }

  /** The default of a key that a file does not set, if its section is there and it has one. */
  static Optional<ConfigValue> fallback(Config config, List<String> path) {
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

  private static Entry entry(String section, Kind<?, ?> kind) {
    return new Entry(section + ".type = " + kind.name(), kind.meaning(), kind.keys());
  }
}
