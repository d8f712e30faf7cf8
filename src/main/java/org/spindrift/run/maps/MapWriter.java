package org.spindrift.run.maps;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.spindrift.experiment.StatesOutput;
import org.spindrift.experiment.Study;
import org.spindrift.io.files.Location;
import org.spindrift.io.parquet.RowGroup;
import org.spindrift.io.parquet.TableReader;
import org.spindrift.io.parquet.TableWriter;
import org.spindrift.run.store.MethodFileNames;

/** Writes a study's gridded results as NetCDF maps, and its grid table. */
public final class MapWriter {
  /** Each file is memory-mapped while it is filled, and a process has a limit on mappings. */
  private static final int MAX_FILES = 1000;

  private static final List<String> COLUMNS =
      List.of("experiment method trajectory cycle stage component mean variance truth".split(" "));

  private final Map<FileKey, Supplier<MethodMaps>> openers = new HashMap<>();
  private final Map<FileKey, MethodMaps> files = new HashMap<>();

  private record FileKey(int point, @Nullable String method) {}

  private MapWriter() {}

  /** Whether any experiment has a gridded state, or a series for each pixel. */
  public static boolean isGridded(Study study) {
    return IntStream.range(0, study.points().size())
        .anyMatch(point -> MapLayout.of(study, point).isPresent());
  }

  /**
   * Writes the grid table, and a file for each gridded experiment and method that the states table
   * holds. Pixels are mapped only if that table has them all.
   */
  public static void write(
      Study study, TableWriter grid, List<Location> states, StatesOutput kept, Location folder) {
    MapWriter writer = new MapWriter();
    MethodFileNames names = new MethodFileNames();
    for (int point = 0; point < study.points().size(); point++) {
      Optional<MapLayout> layout = MapLayout.of(study, point);
      layout.ifPresent(found -> found.writeGridRows(grid));
      if (layout.filter(found -> !found.isByPixel() || kept == StatesOutput.ALL).isPresent()) {
        for (Study.Method method : study.points().get(point).methods()) {
          Location file = folder.child(names.next(study, point, method.name()) + ".nc");
          writer.expect(layout.get(), method, file);
        }
      }
    }
    new TableReader(states).scan(COLUMNS, writer::add);
    writer.files.values().forEach(MethodMaps::save);
  }

  private void expect(MapLayout layout, Study.Method method, Location file) {
    if (openers.size() < MAX_FILES) {
      FileKey key = new FileKey(layout.point(), method.name());
      openers.put(key, () -> new MethodMaps(layout, method, file));
    }
  }

  private void add(RowGroup group) {
    double[] points = group.numbers("experiment");
    double[] trajectories = group.numbers("trajectory");
    double[] cycles = group.numbers("cycle");
    @Nullable String[] methods = group.texts("method");
    @Nullable String[] stages = group.texts("stage");
    for (int from = 0, to = 0; from < group.rows(); from = to) {
      do {
        to++;
      } while (to < group.rows()
          && cycles[to] == cycles[from]
          && trajectories[to] == trajectories[from]
          && points[to] == points[from]
          && Objects.equals(stages[to], stages[from])
          && Objects.equals(methods[to], methods[from]));
      FileKey key = new FileKey((int) points[from], methods[from]);
      Supplier<MethodMaps> opener = openers.get(key);
      if (opener != null) {
        files.computeIfAbsent(key, absent -> opener.get()).add(group, from, to);
      }
    }
  }
}
