package org.spindrift.report;

import com.typesafe.config.Config;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;

/** The names and units of one experiment's state. */
final class ComponentNames {
  private final Map<Integer, String> names = new HashMap<>();
  private final Map<Integer, String> units = new HashMap<>();
  private final Map<Integer, String> places = new HashMap<>();
  private int count;

  ComponentNames(RunTables source, SummaryRow entry) {
    List<MethodKey> experiment = List.of(new MethodKey(entry.experiment(), ""));
    source.scan(
        "components",
        "component name unit",
        experiment,
        extent -> true,
        (run, group, from, to) -> {
          for (int i = from; i < to; i++) {
            int component = (int) group.numbers("component")[i];
            names.put(component, Objects.toString(group.texts("name")[i], ""));
            units.put(component, Objects.toString(group.texts("unit")[i], ""));
          }
        });
    count = names.size();
    depths(source.result.manifest().experiment());
    if (count == 0) {
      // A state that is too large to be named.
      RunTables.Slices counter =
          (run, group, from, to) ->
              count =
                  Math.max(
                      count,
                      1
                          + (int)
                              Arrays.stream(group.numbers("component"), from, to).max().orElse(0));
      source.scan("grid", "component", experiment, extent -> true, counter);
      source.scanFirst(
          "states",
          "component",
          List.of(entry.run()),
          extent -> extent.mayHold("cycle", 1),
          counter);
    }
  }

  /** Zero if no table tells. */
  int count() {
    return count;
  }

  String name(int component) {
    return names.getOrDefault(component, "component " + component);
  }

  String unit(int component) {
    return units.getOrDefault(component, "");
  }

  String label(int component) {
    return NumberText.withUnit(name(component), unit(component));
  }

  String commonUnit() {
    return Set.copyOf(units.values()).size() == 1 ? unit(0) : "";
  }

  /** Components whose names differ only from their first digit on, as T5cm and T10cm do. */
  Map<String, List<Integer>> families() {
    Map<String, List<Integer>> families = new LinkedHashMap<>();
    Pattern ending = Pattern.compile("[ _\\[(-]?[0-9].*", Pattern.DOTALL);
    for (int i = 0; i < count; i++) {
      String stem = names.isEmpty() ? "state" : ending.matcher(name(i)).replaceFirst("");
      families.computeIfAbsent(stem, key -> new ArrayList<>()).add(i);
    }
    return families;
  }

  /** A line's positions follow its components in order. */
  private void depths(Config experiment) {
    if (experiment.hasPath("model.geometry.x")
        && !experiment.hasPath("model.geometry.y")
        && experiment.getAnyRef("model.geometry.x") instanceof List<?> positions
        && positions.size() == count) {

      for (int i = 0; i < count; i++) {
        places.put(i, NumberText.cell(positions.get(i)));
      }
    }
  }

  /** Names some components of a grid by their field, and finds where they lie. */
  void locate(RunTables source, SummaryRow entry, List<Integer> chosen) {
    source.scan(
        "grid",
        "component field latitude longitude",
        List.of(new MethodKey(entry.experiment(), "")),
        extent -> chosen.stream().anyMatch(component -> extent.mayHold("component", component)),
        (run, group, from, to) -> {
          double[] numbers = group.numbers("component");
          for (int i = from; i < to; i++) {
            int component = (int) numbers[i];
            if (numbers[i] >= 0 && chosen.contains(component)) {
              names.put(component, Objects.toString(group.texts("field")[i], "state"));
              places.put(
                  component,
                  NumberText.number(group.numbers("latitude")[i], 4)
                      + "°N, "
                      + NumberText.number(group.numbers("longitude")[i], 4)
                      + "°E");
            }
          }
        });
  }

  /** Empty if it has none. */
  String place(int component) {
    return places.getOrDefault(component, "");
  }
}
