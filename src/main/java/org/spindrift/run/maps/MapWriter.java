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
import org.spindrift.experiment.StatesOutput;
import org.spindrift.experiment.Study;
import org.spindrift.io.files.Location;
import org.spindrift.io.parquet.RowGroup;
import org.spindrift.io.parquet.TableReader;
import org.spindrift.io.parquet.TableWriter;

/** Writes a study's gridded results as NetCDF maps, and its grid table. */
public final class MapWriter {
  /** Each file is memory-mapped while it is filled, and a process has a limit on mappings. */
  private static final int MAX_FILES = 1000;

  private static final List<String> COLUMNS =
      List.of("experiment method trajectory cycle stage component mean variance truth".split(" "));

  private record FileKey(int point, String method) {}

  private MapWriter() {}

  /** Whether any experiment has a gridded state, or a series for each pixel. */
  public static boolean isGridded(Study study) {
    return IntStream.range(0, study.points().size())
        .anyMatch(point -> MapLayout.of(study, point).isPresent());
  }

  /** Writes the grid table, which tells where each component or pixel lies. */
  public static void writeGridTable(Study study, TableWriter rows) {
    for (int point = 0; point < study.points().size(); point++) {
      MapLayout.of(study, point).ifPresent(layout -> layout.writeGridRows(rows));
    }
  }

  /**
   * Writes a file into the folder for each gridded experiment and method that the states table
   * holds. Of a twin's trajectories it maps the first. Pixels are mapped only if the table has them
   * all.
   */
  public static void write(Study study, List<Location> states, StatesOutput kept, Location folder) {
    Map<FileKey, String> names = fileNames(study);
    Map<Integer, Optional<MapLayout>> layouts = new HashMap<>();
    Map<String, MethodMaps> files = new TreeMap<>();
    TableReader table = new TableReader(states);
    table.scan(
        COLUMNS,
        group -> {
          for (int from = 0, to; from < group.rows(); from = to) {
            to = endOfFrame(group, from);
            int point = (int) group.numbers("experiment")[from];
            String method = String.valueOf(group.texts("method")[from]);
            String name = names.get(new FileKey(point, method));
            MapLayout layout =
                layouts.computeIfAbsent(point, key -> MapLayout.of(study, key)).orElse(null);
            boolean isFirst = group.numbers("trajectory")[from] == 0;
            if (name != null
                && layout != null
                && (layout.isByPixel() ? kept == StatesOutput.ALL : isFirst)) {
              files
                  .computeIfAbsent(
                      name,
                      key ->
                          new MethodMaps(layout, method(study, point, method), folder.child(key)))
                  .add(group, from, to);
            }
          }
        });
    files.values().forEach(MethodMaps::save);
  }

  private static Study.Method method(Study study, int point, String name) {
    List<Study.Method> methods = study.points().get(point).methods();
    return methods.stream().filter(method -> method.name().equals(name)).findFirst().orElseThrow();
  }

  /** A method's name is the user's text, so only its plain characters reach a file's name. */
  private static Map<FileKey, String> fileNames(Study study) {
    Map<FileKey, String> names = new HashMap<>();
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
        names.put(new FileKey(point, method.name()), name + ".nc");
        if (names.size() == MAX_FILES) {
          return names;
        }
      }
    }
    return names;
  }

  /** The end of the rows that share a run, a cycle and a stage. */
  private static int endOfFrame(RowGroup group, int from) {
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
