package org.spindrift.report;

import static org.spindrift.report.TextFormat.rounded;
import static org.spindrift.report.TextFormat.withUnit;

import com.typesafe.config.Config;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.spindrift.report.TableScanner.Slice;

/** The names, units and positions of the state's components, in the best method's experiment. */
final class ComponentNames {
  private final TableScanner tables;
  private final List<MethodKey> experiment;
  private final Map<Integer, String> names = new HashMap<>();
  private final Map<Integer, String> units = new HashMap<>();
  private final Map<Integer, String> positions = new HashMap<>();
  private int count;

  ComponentNames(ResultSummary summary) {
    tables = summary.tables;
    MethodKey best = summary.ranking.best().key();
    experiment = List.of(best.withoutMethod());
    tables.scan("components", "component name unit", experiment, this::readNames);
    count = names.size();
    readLinePositions(summary.result.manifest().experiment());
    if (count == 0) {
      // The components table leaves out very large states.
      Consumer<Slice> counter =
          slice -> count = Math.max(count, 1 + (int) slice.stream("component").max().orElse(0));
      tables.scan("grid", "component", experiment, counter);
      tables.scanFirstTrajectory(
          "states", "component", List.of(best), range -> range.mayHold("cycle", 1), counter);
    }
  }

  private void readNames(Slice slice) {
    for (int i = slice.from(); i < slice.to(); i++) {
      int component = (int) slice.numbers("component")[i];
      names.put(component, Objects.toString(slice.texts("name")[i], ""));
      units.put(component, Objects.toString(slice.texts("unit")[i], ""));
    }
  }

  /** A one-dimensional geometry lists a position for each component. */
  private void readLinePositions(Config config) {
    if (config.hasPath("model.geometry.x")
        && !config.hasPath("model.geometry.y")
        && config.getAnyRef("model.geometry.x") instanceof List<?> x
        && x.size() == count) {
      for (int i = 0; i < count; i++) {
        positions.put(i, TextFormat.cell(x.get(i)));
      }
    }
  }

  /** Names some components of a grid by their field, and reads their latitude and longitude. */
  void readGridPositions(int[] components) {
    tables.scan(
        "grid",
        "component field latitude longitude",
        experiment,
        range -> Arrays.stream(components).anyMatch(index -> range.mayHold("component", index)),
        slice -> {
          double[] indices = slice.numbers("component");
          for (int i = slice.from(); i < slice.to(); i++) {
            if (indices[i] >= 0 && Arrays.binarySearch(components, (int) indices[i]) >= 0) {
              String north = rounded(slice.numbers("latitude")[i], 4);
              String east = rounded(slice.numbers("longitude")[i], 4);
              names.put((int) indices[i], Objects.toString(slice.texts("field")[i], "state"));
              positions.put((int) indices[i], north + "°N, " + east + "°E");
            }
          }
        });
  }

  /** Zero if no table gives it. */
  int count() {
    return count;
  }

  String name(int component) {
    return names.getOrDefault(component, "component " + component);
  }

  String unit(int component) {
    return units.getOrDefault(component, "");
  }

  String position(int component) {
    return positions.getOrDefault(component, "");
  }

  String label(int component) {
    return withUnit(name(component), unit(component));
  }

  String commonUnit() {
    return Set.copyOf(units.values()).size() == 1 ? unit(0) : "";
  }

  /** Groups the components by their names up to the first digit: T5cm and T10cm are both T. */
  Map<String, List<Integer>> byVariable() {
    Map<String, List<Integer>> variables = new LinkedHashMap<>();
    Pattern suffix = Pattern.compile("[ _\\[(-]?[0-9].*", Pattern.DOTALL);
    for (int i = 0; i < count; i++) {
      String stem = names.isEmpty() ? "state" : suffix.matcher(name(i)).replaceFirst("");
      variables.computeIfAbsent(stem, key -> new ArrayList<>()).add(i);
    }
    return variables;
  }
}
