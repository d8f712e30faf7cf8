package org.spindrift.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigSyntax;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValueFactory;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.UniqueNames;
import org.spindrift.settings.InputException;

/**
 * What a result folder holds.
 *
 * @param experiment the experiment file with its includes, substitutions and overrides resolved
 * @param states which trajectories the states table has: all, first or none
 * @param sweepColumns the summary's column for each swept key
 * @param warnings what reading the inputs found, in sentences
 * @param tables the files of each table
 */
public record Manifest(
    Status status,
    Config experiment,
    String states,
    Map<String, String> sweepColumns,
    List<String> warnings,
    Map<String, List<String>> tables) {
  public static final String FILE = "manifest.json";
  public static final int FORMAT_VERSION = 2;
  private static final String PRODUCT = "spindrift";

  /** The status of a run. A run that was killed stays {@code RUNNING}. */
  public enum Status {
    RUNNING,
    FAILED,
    COMPLETE
  }

  public static String productVersion() {
    try (InputStream in = requireNonNull(Manifest.class.getResourceAsStream("version.txt"))) {
      return new String(in.readAllBytes(), UTF_8).strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Manifest with(Status newStatus, Map<String, List<String>> newTables) {
    return new Manifest(newStatus, experiment, states, sweepColumns, warnings, newTables);
  }

  public Manifest withWarnings(List<String> newWarnings) {
    return new Manifest(status, experiment, states, sweepColumns, newWarnings, tables);
  }

  public void write(Location file) {
    Map<String, Object> fields =
        Map.of(
            "format_version", FORMAT_VERSION,
            "product", PRODUCT,
            "version", productVersion(),
            "status", status.name().toLowerCase(Locale.ROOT),
            "experiment", experiment.root(),
            "states", states,
            "sweep_columns", sweepColumns,
            "warnings", warnings,
            "tables", tables);
    String json =
        ConfigValueFactory.fromMap(fields).render(ConfigRenderOptions.concise().setFormatted(true));
    file.replace(json.getBytes(UTF_8));
  }

  /** Empty if the file is absent, or is not Spindrift's. */
  public static Optional<Manifest> read(Location file) {
    if (!file.exists() || file.isFolder()) {
      return Optional.empty();
    }
    try {
      ConfigParseOptions strict = ConfigParseOptions.defaults().setSyntax(ConfigSyntax.JSON);
      Config json = ConfigFactory.parseString(new String(file.read(1 << 30), UTF_8), strict);
      if (!json.getString("product").equals(PRODUCT)) {
        return Optional.empty();
      }
      requireKnown(file, json.getInt("format_version"));
      Map<String, String> columns = new TreeMap<>();
      json.getObject("sweep_columns")
          .forEach((key, column) -> columns.put(key, String.valueOf(column.unwrapped())));
      Map<String, List<String>> tables = new TreeMap<>();
      for (String table : json.getObject("tables").keySet()) {
        List<String> files = json.getStringList(ConfigUtil.joinPath("tables", table));
        tables.put(UniqueNames.checked(table), files);
        for (String name : files) {
          UniqueNames.checked(name);
        }
      }
      Status status = Status.valueOf(json.getString("status").toUpperCase(Locale.ROOT));
      // Version 1 has none.
      List<String> warnings = json.hasPath("warnings") ? json.getStringList("warnings") : List.of();
      Config experiment = json.getConfig("experiment");
      return Optional.of(
          new Manifest(status, experiment, json.getString("states"), columns, warnings, tables));
    } catch (ConfigException | IllegalArgumentException | IOException e) {
      return Optional.empty();
    }
  }

  public static void requireKnown(Location file, int formatVersion) {
    if (formatVersion > FORMAT_VERSION) {
      throw new InputException(
          "%s has format version %d, and this Spindrift reads up to %d; use a newer Spindrift",
          file, formatVersion, FORMAT_VERSION);
    }
  }
}
