package org.spindrift.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.spindrift.fuzz.Outcome.check;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigValueFactory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.spindrift.Cli;
import org.spindrift.experiment.ExperimentFolder;
import org.spindrift.experiment.data.SeriesReader;
import org.spindrift.io.files.Location;
import org.spindrift.io.table.Readings;
import org.spindrift.settings.InputException;
import org.spindrift.settings.InputWarnings;
import org.spindrift.settings.Section;

/**
 * An input is a line of keys, as {@code time=date&hour|skip=2}, and then the text of a table. A
 * table that is read goes on into an experiment, whose model has steps if dt is set.
 */
public final class TablesTarget {
  /** The key file is left out, so that an input reaches no file but its own. */
  private static final Set<String> SENSOR_KEYS =
      Set.of(
          ("time columns missing not-missing time-format time-zone time-tolerance names-from"
                  + " values-from separator decimal header skip skip-footer comment encoding"
                  + " error-deviation error-variance quality.column quality.keep quality.at-least"
                  + " duplicates from until")
              .split(" "));

  private static final Config EXPERIMENT =
      ConfigFactory.parseString(
          """
          model { type = linear-sde, drift = 0, noise = 1 }
          prior { mean = 0, variance = 1 }
          methods.kalman.type = kalman
          sensors.s.file = y.csv
          """);
  private static final Config STEPS =
      ConfigFactory.parseString("model { type = linear, transition = 1, drift = null }");

  /** An experiment is much slower to read than its table, so one input in so many goes on. */
  private static final int EXPERIMENT_SHARE = 4;

  /** These mark the formats that libraries parse. */
  private static final String BINARY = "(?s)(PK|PAR1|ARROW1|CDF|\211HDF|\377{4}).*";

  private static final Path TABLE = temporaryTable();
  private static final Path EXPERIMENT_FILE = temporary(TABLE.resolveSibling("e.conf"));

  private TablesTarget() {}

  public static void fuzzerInitialize() throws IOException {
    Seeds.warmUp("tables", TablesTarget::read);
  }

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    read(input, Arrays.hashCode(input) % EXPERIMENT_SHARE == 0);
  }

  static Outcome read(byte[] input) throws IOException {
    return read(input, true);
  }

  private static Outcome read(byte[] input, boolean makesExperiment) throws IOException {
    String[] parts = new String(input, ISO_8859_1).split("\n", 2);
    if (parts.length < 2 || parts[1].matches(BINARY)) {
      return Outcome.REFUSED;
    }
    Files.write(TABLE, parts[1].getBytes(ISO_8859_1));
    Config config = withKeys(new String(input, 0, parts[0].length(), UTF_8));
    try {
      return InputWarnings.collect(new HashSet<>(), () -> read(config, makesExperiment));
    } catch (InputException e) {
      return Outcome.refusal(e);
    }
  }

  private static Config withKeys(String line) {
    Config config = EXPERIMENT;
    for (String setting : line.split("\\|", -1)) {
      String[] pair = setting.split("=", 2);
      String key = pair[0];
      String value = pair[pair.length - 1];
      if (SENSOR_KEYS.contains(key)) {
        config = with(config, "sensors.s." + key, value);
      } else if (key.equals("time-unit") || key.equals("group-by")) {
        config = with(config, key, value);
      } else if (key.equals("dt")) {
        config = with(STEPS.withFallback(config), "model.dt", value);
      }
    }
    return config;
  }

  private static Config with(Config config, String path, String text) {
    Object value = text.contains("&") ? List.of(text.split("&")) : text;
    return config.withValue(path, ConfigValueFactory.fromAnyRef(value));
  }

  private static Outcome read(Config config, boolean makesExperiment) {
    Section root = Section.root(config);
    Section sensor = root.child("sensors").child("s").allow(SeriesReader.KEYS);
    Readings readings =
        new SeriesReader(Location.of(EXPERIMENT_FILE.toString())).readings(root, sensor);
    check(Arrays.stream(readings.values()).noneMatch(Double::isInfinite), "a value is infinite");
    if (makesExperiment) {
      Config sized = with(config, "model.dimension", Integer.toString(readings.width()));
      Config whole = with(sized, "sensors.s.variance", "1");
      Cli.write(EXPERIMENT_FILE, whole.root().render(ConfigRenderOptions.concise()));
      ExperimentFolder.read(EXPERIMENT_FILE);
    }
    return Outcome.READ;
  }

  private static Path temporaryTable() {
    try {
      return temporary(temporary(Files.createTempDirectory("spindrift-fuzz")).resolve("y.csv"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Path temporary(Path path) {
    path.toFile().deleteOnExit();
    return path;
  }
}
