package org.spindrift.experiment;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueFactory;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.spindrift.settings.CanonicalText;
import org.spindrift.settings.Origins;
import org.spindrift.settings.Section;

/**
 * The product of some keys' lists. The keys are in alphabetical order, and the last varies fastest.
 */
public record Sweep(List<Axis> axes) {
  static final String KEY = "sweep";
  private static final int MOST_POINTS = 100_000;

  /** One swept key. */
  public record Axis(String key, List<ConfigValue> values) {}

  /** An override of a swept key leaves it that one value, and null takes it out. */
  static Sweep read(Config config, Map<String, ConfigValue> overrides) {
    Map<String, Axis> axes = new TreeMap<>();
    Section section = Section.root(config).child(KEY);
    collect(section, "", axes);
    overrides.forEach(
        (key, value) -> {
          if (key.startsWith(KEY + ".") && !config.hasPath(key)) {
            String swept = String.join(".", ConfigUtil.splitPath(key)).substring(KEY.length() + 1);
            axes.keySet().removeIf(path -> CanonicalText.isWithin(path, swept));
          }
          pin(config, key, value, axes);
        });
    if (axes.values().stream().mapToDouble(axis -> axis.values.size()).reduce(1, (a, b) -> a * b)
        > MOST_POINTS) {
      throw Section.root(config)
          .error(KEY, "makes more than 100,000 experiments; shorten its lists");
    }
    return new Sweep(List.copyOf(axes.values()));
  }

  private static void pin(Config config, String key, ConfigValue value, Map<String, Axis> axes) {
    if (!config.hasPath(key)) {
      axes.keySet().removeIf(path -> CanonicalText.isWithin(path, key));
    } else if (axes.containsKey(key)) {
      axes.put(key, new Axis(key, List.of(config.getValue(key))));
    } else if (value instanceof ConfigObject object) {
      object.forEach(
          (name, inner) -> pin(config, key + "." + ConfigUtil.joinPath(name), inner, axes));
    }
  }

  /** A key may be quoted whole, or nested; both mean the same path. */
  private static void collect(Section section, String prefix, Map<String, Axis> axes) {
    for (String name : section.names()) {
      ConfigValue value = section.value(name);
      if (value instanceof ConfigObject) {
        collect(section.child(name), prefix + name + ".", axes);
        continue;
      }
      if (!(value instanceof ConfigList list) || list.isEmpty()) {
        throw section.wrong(name, "a list of at least one value, as [1, 25]");
      }
      String key;
      try {
        key = ConfigUtil.joinPath(ConfigUtil.splitPath(prefix + name));
      } catch (ConfigException e) {
        throw section.error(name, "is not the path of a key; write it as \"model.noise\"");
      }
      if (CanonicalText.isWithin(key, KEY)) {
        throw section.error(name, "cannot be swept; list the keys themselves");
      }
      if (!axes.containsKey(key) || Origins.isOverride(value)) {
        axes.put(key, new Axis(key, list));
      }
    }
  }

  Config writtenInto(Config config) {
    Map<String, Object> lists = new TreeMap<>();
    axes.forEach(axis -> lists.put(axis.key, axis.values));
    return axes.isEmpty()
        ? config.withoutPath(KEY)
        : config.withValue(KEY, ConfigValueFactory.fromMap(lists));
  }

  public int size() {
    return stride(-1);
  }

  /** How far apart two experiments are that differ by one place on this axis alone. */
  public int stride(int axis) {
    return axes.stream()
        .skip(axis + 1L)
        .mapToInt(each -> each.values.size())
        .reduce(1, (a, b) -> a * b);
  }

  /** Which of an axis's values an experiment has. */
  public int place(int experiment, int axis) {
    return experiment / stride(axis) % axes.get(axis).values.size();
  }

  Config valuesAt(int experiment) {
    Config values = ConfigFactory.empty();
    for (int axis = 0; axis < axes.size(); axis++) {
      ConfigValue value = axes.get(axis).values.get(place(experiment, axis));
      values =
          located(value, ConfigUtil.splitPath(axes.get(axis).key)).toConfig().withFallback(values);
    }
    return values;
  }

  /**
   * Every section on the way takes the value's origin, so that a wrong path is blamed on its line.
   */
  private static ConfigObject located(ConfigValue value, List<String> path) {
    ConfigValue inner = path.size() == 1 ? value : located(value, path.subList(1, path.size()));
    return inner.atKey(path.get(0)).root().withOrigin(value.origin());
  }
}
