package org.spindrift.experiment;

import static org.spindrift.settings.CanonicalText.isWithin;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueFactory;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.spindrift.settings.CanonicalText;
import org.spindrift.settings.Origins;
import org.spindrift.settings.Section;

/**
 * The Cartesian product of some keys' lists of values. Each point of it is an experiment. The keys
 * are in alphabetical order, and the last varies fastest.
 */
public record Sweep(List<Axis> axes) {
  static final String KEY = "sweep";
  private static final int MAX_POINTS = 100_000;

  /** One swept key. */
  public record Axis(String key, List<ConfigValue> values) {}

  /** Overriding a swept key fixes it at that value, and setting it to null removes its axis. */
  static Sweep read(Config config, Map<String, ConfigValue> overrides) {
    Map<String, Axis> axes = new TreeMap<>();
    Section root = Section.root(config);
    collect(root.child(KEY), "", axes);
    overrides.forEach(
        (key, value) -> {
          if (key.startsWith(KEY + ".") && !config.hasPath(key)) {
            String swept = String.join(".", ConfigUtil.splitPath(key)).substring(KEY.length() + 1);
            axes.keySet().removeIf(path -> isWithin(path, swept));
          }
          applyOverride(config, key, value, axes);
        });
    double size =
        axes.values().stream().mapToDouble(axis -> axis.values.size()).reduce(1, (a, b) -> a * b);
    root.require(size <= MAX_POINTS, KEY, "makes more than 100,000 experiments; shorten its lists");
    return new Sweep(List.copyOf(axes.values()));
  }

  private static void applyOverride(
      Config config, String key, ConfigValue value, Map<String, Axis> axes) {
    if (!config.hasPath(key)) {
      axes.keySet().removeIf(path -> isWithin(path, key));
    } else if (axes.containsKey(key)) {
      axes.put(key, new Axis(key, List.of(config.getValue(key))));
    } else if (value instanceof ConfigObject object) {
      object.forEach(
          (name, inner) ->
              applyOverride(config, key + "." + ConfigUtil.joinPath(name), inner, axes));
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
      List<String> path = CanonicalText.splitPath(prefix + name);
      section.require(
          !path.isEmpty(), name, "is not the path of a key; write it as \"model.noise\"");
      String key = ConfigUtil.joinPath(path);
      section.require(!isWithin(key, KEY), name, "cannot be swept; list the keys themselves");
      if (!axes.containsKey(key) || Origins.isOverride(value)) {
        axes.put(key, new Axis(key, list));
      }
    }
  }

  /** The config with this sweep as its sweep section. */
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

  /** The difference in index between two points that are neighbours along an axis. */
  public int stride(int axis) {
    return axes.stream()
        .skip(axis + 1L)
        .mapToInt(each -> each.values.size())
        .reduce(1, (a, b) -> a * b);
  }

  /** The index of a point's value on an axis. */
  public int valueIndex(int point, int axis) {
    return point / stride(axis) % axes.get(axis).values.size();
  }

  /** The first point that differs from this one on these axes alone. */
  int first(int point, Set<Integer> along) {
    return point - along.stream().mapToInt(axis -> stride(axis) * valueIndex(point, axis)).sum();
  }

  Config valuesAt(int point) {
    Config values = ConfigFactory.empty();
    for (int axis = 0; axis < axes.size(); axis++) {
      ConfigValue value = axes.get(axis).values.get(valueIndex(point, axis));
      values =
          nested(value, ConfigUtil.splitPath(axes.get(axis).key)).toConfig().withFallback(values);
    }
    return values;
  }

  /**
   * Nests a value under a path. Each section takes the value's origin, so that an error in the path
   * reports the sweep's line.
   */
  private static ConfigObject nested(ConfigValue value, List<String> path) {
    ConfigValue inner = path.size() == 1 ? value : nested(value, path.subList(1, path.size()));
    return inner.atKey(path.get(0)).root().withOrigin(value.origin());
  }
}
