package org.spindrift.run.maps;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.spindrift.experiment.ForecastHorizon;
import org.spindrift.experiment.StatesOutput;
import org.spindrift.experiment.Study;
import org.spindrift.io.files.Location;
import org.spindrift.io.parquet.RowGroup;
import org.spindrift.io.parquet.TableReader;

/** Writes a study's gridded results as NetCDF maps. */
public final class MapWriter {
  /**
   * Each file is mapped into memory while it is filled, and a process may have only so many maps.
   */
  private static final int MOST_FILES = 1000;

  private static final List<String> COLUMNS =
      List.of(
          "experiment",
          "method",
          "trajectory",
          "cycle",
          "stage",
          "component",
          "mean",
          "variance",
          "truth");

  private record Run(int point, String method) {}

  private MapWriter() {}

  /** Whether any experiment has a gridded state, or a series for each pixel. */
  public static boolean isGridded(Study study) {
    return IntStream.range(0, study.points().size())
        .anyMatch(point -> MapLayout.of(study, point).isPresent());
  }

  /**
   * Writes a file into the folder for each gridded experiment and method that the states table
   * holds. Of a twin's trajectories it maps the first. Pixels are mapped only if the table has them
   * all.
   */
  public static void write(Study study, List<Location> states, StatesOutput held, Location folder) {
    Map<Run, String> names = names(study);
    Map<Integer, Optional<MapLayout>> atlases = new HashMap<>();
    Map<String, MethodMaps> sheaves = new TreeMap<>();
    new TableReader(states)
        .scan(
            COLUMNS,
            group -> {
              for (int from = 0, to; from < group.rows(); from = to) {
                to = endOfRun(group, from);
                Run run =
                    new Run(
                        (int) group.numbers("experiment")[from],
                        String.valueOf(group.texts("method")[from]));
                Optional<MapLayout> atlas =
                    atlases.computeIfAbsent(run.point, point -> MapLayout.of(study, point));
                String name = names.get(run);
                if (name != null
                    && atlas.isPresent()
                    && (atlas.get().isByPixel()
                        ? held == StatesOutput.ALL
                        : group.numbers("trajectory")[from] == 0)) {
                  sheaves
                      .computeIfAbsent(
                          name,
                          key ->
                              new MethodMaps(
                                  atlas.get(),
                                  horizon(study, run),
                                  folder.child(key),
                                  Map.of(
                                      "source",
                                      "Spindrift",
                                      "experiment",
                                      String.valueOf(run.point),
                                      "method",
                                      run.method)))
                      .add(group, from, to);
                }
              }
            });
    sheaves.values().forEach(MethodMaps::save);
  }

  private static ForecastHorizon horizon(Study study, Run run) {
    return study.points().get(run.point).methods().stream()
        .filter(method -> method.name().equals(run.method))
        .findFirst()
        .orElseThrow()
        .horizon();
  }

  /** A method's name is the user's text, so only its plain characters reach a file's name. */
  private static Map<Run, String> names(Study study) {
    Map<Run, String> names = new HashMap<>();
    Set<String> taken = new HashSet<>();
    for (int point = 0; point < study.points().size(); point++) {
      for (Study.Method method : study.points().get(point).methods()) {
        String plain =
            method.name().replaceAll("[^A-Za-z0-9-]", "_").replaceFirst("^(?![A-Za-z0-9])", "m");
        String stem =
            plain.substring(0, Math.min(100, plain.length()))
                + (study.points().size() > 1 ? "-" + point : "");
        String name = stem;
        for (int copy = 2; !taken.add(name.toLowerCase(Locale.ROOT)); copy++) {
          name = stem + "." + copy;
        }
        names.put(new Run(point, method.name()), name + ".nc");
        if (names.size() == MOST_FILES) {
          return names;
        }
      }
    }
    return names;
  }

  private static int endOfRun(RowGroup group, int from) {
    double[] points = group.numbers("experiment");
    double[] trajectories = group.numbers("trajectory");
    double[] cycles = group.numbers("cycle");
    @Nullable String[] methods = group.texts("method");
    @Nullable String[] stages = group.texts("stage");
    int to = from + 1;
    while (to < group.rows()
        && cycles[to] == cycles[from]
        && trajectories[to] == trajectories[from]
        && points[to] == points[from]
        && Objects.equals(stages[to], stages[from])
        && Objects.equals(methods[to], methods[from])) {
      to++;
    }
    return to;
  }
}
