package org.spindrift.run.maps;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.ForecastHorizon;
import org.spindrift.experiment.Study;
import org.spindrift.experiment.data.Schedule;
import org.spindrift.experiment.data.SeriesGroups;
import org.spindrift.experiment.grid.Grids;
import org.spindrift.geometry.GridLayout;
import org.spindrift.geometry.Mesh;
import org.spindrift.io.files.Location;
import org.spindrift.io.parquet.TableWriter;
import org.spindrift.settings.Section;
import org.spindrift.settings.Unit;

/**
 * Where one experiment's rows of the states table lie on a grid and in time.
 *
 * @param pixels with group-by = pixel, each trajectory's cell; otherwise empty
 */
record MapLayout(int point, Experiment experiment, GridLayout grid, int[] pixels) {
  /** Empty if the experiment has no grid. */
  static Optional<MapLayout> of(Study study, int point) {
    if (study.points().get(point).settings().keySet().stream()
        .noneMatch(
            key ->
                key.endsWith(".variable")
                    || key.endsWith("geometry.variables")
                    || key.endsWith(".mask"))) {
      return Optional.empty();
    }
    Experiment experiment = study.points().get(point).experiment();
    Section root = Section.root(study.settings().point(point));
    Location file = study.settings().file();
    if (!(experiment.schedule() instanceof SeriesGroups groups)) {
      return Grids.layout(root.child("model"), file)
          .map(
              grid ->
                  new MapLayout(
                      point, experiment, inUnitOfState(grid, experiment, root, file), new int[0]));
    }
    return Grids.pixels(root, file)
        .map(
            grid ->
                new MapLayout(
                    point,
                    experiment,
                    inUnitOfState(grid, experiment, root, file),
                    cells(grid, groups)));
  }

  /** The grid's variable may be in another unit, from which its values were converted. */
  private static GridLayout inUnitOfState(
      GridLayout grid, Experiment experiment, Section root, Location file) {
    String unit = experiment.model().labels().unit(0);
    if (unit.isEmpty()) {
      unit = Grids.priorUnits(root, file).stream().findFirst().orElse("");
    }
    return unit.isEmpty()
            || Unit.conversion(grid.units(), unit).filter(each -> !each.isNone()).isEmpty()
        ? grid
        : grid.withUnits(unit);
  }

  private static int[] cells(GridLayout grid, SeriesGroups groups) {
    List<String> names = grid.cellNames();
    return groups.names().stream()
        .mapToInt(name -> grid.cell(Collections.binarySearch(names, name)))
        .toArray();
  }

  void writeGridRows(TableWriter rows) {
    Mesh mesh = grid.mesh();
    double[] depths = grid.levels().values();
    boolean isByPixel = isByPixel();
    for (int i = 0; i < (isByPixel ? pixels.length : grid.size()); i++) {
      int cell = isByPixel ? pixels[i] : grid.cell(i);
      String field = isByPixel ? "" : grid.fields().get(grid.field(i));
      rows.add(
          point,
          isByPixel ? null : i,
          isByPixel ? i : null,
          field.isEmpty() ? null : field,
          cell / mesh.columns(),
          cell % mesh.columns(),
          depths.length == 0 ? null : grid.level(i),
          mesh.latitude(cell),
          mesh.longitude(cell),
          depths.length == 0 ? null : depths[grid.level(i)]);
    }
  }

  boolean isByPixel() {
    return pixels.length > 0;
  }

  /** The prefix of each field's variable names. A pixel's components are its fields. */
  List<String> prefixes() {
    int n = experiment.dimension();
    return isByPixel()
        ? IntStream.range(0, n).mapToObj(i -> n == 1 ? "" : "component" + i + "_").toList()
        : grid.fields().stream().map(name -> name.isEmpty() ? "" : name + "_").toList();
  }

  /** Every time of any trajectory, with its timestamp where times are dates. */
  SortedMap<Double, Long> times(ForecastHorizon horizon) {
    SortedMap<Double, Long> times = new TreeMap<>();
    for (int trajectory = 0; trajectory < Math.max(1, pixels.length); trajectory++) {
      Experiment own = experiment.forTrajectory(trajectory);
      for (int cycle = 1; cycle <= own.schedule().cycles() + horizon.cycles(); cycle++) {
        int known = Math.min(cycle, own.schedule().cycles());
        Long stamp = own.timestamp(known);

        times.put(
            time(own.schedule(), horizon, cycle),
            stamp == null ? 0 : horizon.date(stamp, cycle - known));
      }
    }
    return times;
  }

  /** Cycles past the schedule's last are forecasts. */
  static double time(Schedule schedule, ForecastHorizon horizon, int cycle) {
    int known = Math.min(cycle, schedule.cycles());
    return schedule.time(known) + (cycle - known) * horizon.interval();
  }
}
