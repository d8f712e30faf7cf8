package org.spindrift.report;

import static org.spindrift.report.TextFormat.rounded;
import static org.spindrift.report.TextFormat.withUnit;

import com.typesafe.config.Config;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** The names, units and positions of the state's components, in the best method's experiment. */
final class ComponentNames {
  private final ResultSummary summary;

  private final Map<Integer, String> names = new HashMap<>();
  private final Map<Integer, String> units = new HashMap<>();
  private final Map<Integer, String> positions = new HashMap<>();

  /** Zero if no table gives it. */
  int count;

  ComponentNames(ResultSummary summary) {
    this.summary = summary;

    MethodKey experiment = summary.best.withoutMethod();
    summary.query("components").select("component", "name", "unit").forEach(experiment, this::read);
    count = names.size();
    readLinePositions(summary.result.manifest().experiment());
    if (count == 0) {
      // The components table leaves out very large states.
      Consumer<TableQuery.Row> counter =
          row -> count = Math.max(count, 1 + row.integer("component"));
      summary.query("grid").select("component").forEach(experiment, counter);
      TableQuery states = summary.firstTrajectory("states").where("cycle", 1);
      states.select("component").forEach(summary.best, counter);
    }
  }

  private void read(TableQuery.Row row) {
    names.put(row.integer("component"), row.text("name"));
    units.put(row.integer("component"), row.text("unit"));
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
    TableQuery grid = summary.query("grid").where("component", components);
    grid.select("field", "latitude", "longitude")
        .forEach(summary.best.withoutMethod(), this::readGridPosition);
  }

  private void readGridPosition(TableQuery.Row row) {
    String north = rounded(row.number("latitude"), 4);
    String east = rounded(row.number("longitude"), 4);
    names.put(row.integer("component"), row.text("field").isEmpty() ? "state" : row.text("field"));
    positions.put(row.integer("component"), north + "°N, " + east + "°E");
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
