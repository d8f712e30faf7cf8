package org.spindrift.io.table;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigSyntax;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The units in the metadata of a Parquet or Feather file. No standard says where they belong. */
final class StoredUnits {
  private static final List<String> KEYS = List.of("units", "unit", "Units", "Unit");

  private StoredUnits() {}

  /** The unit in one column's metadata; empty if there is none. */
  static String ofColumn(Function<String, ? extends @Nullable Object> metadata) {
    for (String key : KEYS) {
      if (metadata.apply(key) instanceof String unit) {
        return unit;
      }
    }
    return "";
  }

  /**
   * A unit for each column. The file's metadata may have them in Spark's schema, in pandas' attrs,
   * as an object under "units", or under a key such as "temp.units".
   *
   * @param own those in the columns' own metadata, which come first; or none
   */
  static List<String> all(
      List<String> names, List<String> own, Function<String, @Nullable String> metadata) {
    Map<Object, Object> byName = new HashMap<>(json(metadata.apply("units")));
    Map<String, Object> attributes = json(metadata.apply("PANDAS_ATTRS"));
    byName.putAll(attributes.get("units") instanceof Map<?, ?> units ? units : attributes);
    if (json(metadata.apply("org.apache.spark.sql.parquet.row.metadata")).get("fields")
        instanceof List<?> fields) {
      for (Object each : fields) {
        if (each instanceof Map<?, ?> field && field.get("metadata") instanceof Map<?, ?> entries) {
          byName.putIfAbsent(field.get("name"), entries);
        }
      }
    }
    // With a time and one other column, a unit for the whole file is that column's.
    String whole =
        names.size() == 2 ? ofColumn(key -> attributes.getOrDefault(key, metadata.apply(key))) : "";
    return IntStream.range(0, names.size())
        .mapToObj(
            i -> {
              String name = names.get(i);
              Object entry = byName.get(name);
              return Stream.of(
                      i < own.size() ? own.get(i) : "",
                      entry instanceof Map<?, ?> entries
                          ? ofColumn(entries::get)
                          : Objects.toString(entry, ""),
                      ofColumn(key -> metadata.apply(name + "." + key)),
                      ofColumn(key -> metadata.apply(name + "_" + key)),
                      isTime(name) || whole.startsWith("{") ? "" : whole)
                  .filter(unit -> !unit.isEmpty())
                  .findFirst()
                  .orElse("");
            })
        .toList();
  }

  private static boolean isTime(String name) {
    return name.matches("(?is)t|.*(time|date|year|day|index).*");
  }

  /** Empty unless the text is a JSON object. */
  private static Map<String, Object> json(@Nullable String text) {
    if (text == null || !text.startsWith("{")) {
      return Map.of();
    }
    try {
      Config object =
          ConfigFactory.parseString(
              text, ConfigParseOptions.defaults().setSyntax(ConfigSyntax.JSON));
      return object.root().unwrapped();
    } catch (ConfigException | StackOverflowError e) {
      return Map.of();
    }
  }
}
