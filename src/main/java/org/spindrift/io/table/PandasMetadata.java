package org.spindrift.io.table;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigSyntax;
import com.typesafe.config.ConfigValue;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.LongUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What pandas says of a frame under the key "pandas" of a Parquet or Feather file (its developer
 * guide, "Storing pandas DataFrame objects in Apache Parquet format").
 *
 * @param index the stored columns that are levels of the index
 * @param range an index that is not stored, unless it only numbers the rows from 0
 * @param periods the frequency of each column of periods, which are stored as counts from 1970
 */
record PandasMetadata(Set<String> index, @Nullable Range range, Map<String, String> periods) {
  static final PandasMetadata NONE = new PandasMetadata(Set.of(), null, Map.of());
  private static final Pattern PERIOD = Pattern.compile("period\\[[0-9]*+(.+)]");

  /** A RangeIndex, whose name may be empty. */
  record Range(String name, long start, long step) {}

  /** Metadata that cannot be read is left out, as by every reader but pandas. */
  static PandasMetadata parse(@Nullable String json, long rows) {
    if (json == null) {
      return NONE;
    }
    try {
      Config frame =
          ConfigFactory.parseString(
              json, ConfigParseOptions.defaults().setSyntax(ConfigSyntax.JSON));
      Set<String> index = new HashSet<>();
      Range range = null;
      for (ConfigValue level : frame.getList("index_columns")) {
        if (level instanceof ConfigObject description) {
          range = range(description.toConfig(), rows);
        } else {
          index.add(String.valueOf(level.unwrapped()));
        }
      }
      Map<String, String> periods = new HashMap<>();
      for (Config column : frame.getConfigList("columns")) {
        Matcher period = PERIOD.matcher(column.getString("numpy_type"));
        if (period.matches()) {
          periods.put(column.getString("field_name"), period.group(1));
        }
      }
      return new PandasMetadata(index, range, periods);
    } catch (ConfigException | ArithmeticException | StackOverflowError e) {
      return NONE;
    }
  }

  /** A part of a frame keeps the range of the whole, which then says nothing of its rows. */
  private static @Nullable Range range(Config level, long rows) {
    String name = level.hasPath("name") ? level.getString("name") : "";
    long start = level.getLong("start");
    long step = level.getLong("step");
    long length = -Math.floorDiv(Math.subtractExact(start, level.getLong("stop")), step);
    boolean isDefault = name.isEmpty() && start == 0 && step == 1;
    return length != rows || isDefault ? null : new Range(name, start, step);
  }

  /** The start of each period, in microseconds since 1970; null for an unusual frequency. */
  static @Nullable LongUnaryOperator periodStart(String frequency) {
    long second = 1_000_000;
    long day = 86_400 * second;
    LongUnaryOperator months =
        count -> Math.multiplyExact(LocalDate.EPOCH.plusMonths(count).toEpochDay(), day);
    return switch (frequency) {
      case "Y-DEC", "A-DEC" -> count -> months.applyAsLong(Math.multiplyExact(count, 12));
      case "Q-DEC" -> count -> months.applyAsLong(Math.multiplyExact(count, 3));
      case "M" -> months;
      // Week 1 began on Monday, 29 December 1969.
      case "W-SUN" -> count -> Math.multiplyExact(count, 7 * day) - 10 * day;
      case "D" -> count -> Math.multiplyExact(count, day);
      case "h", "H" -> count -> Math.multiplyExact(count, 3600 * second);
      case "min", "T" -> count -> Math.multiplyExact(count, 60 * second);
      case "s", "S" -> count -> Math.multiplyExact(count, second);
      default -> null;
    };
  }
}
