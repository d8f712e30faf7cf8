package org.spindrift.experiment.data;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.spindrift.experiment.grid.GridFiles;
import org.spindrift.experiment.grid.Grids;
import org.spindrift.geometry.GridLayout;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.ReadCache;
import org.spindrift.io.grid.CoordinateNames;
import org.spindrift.io.grid.GridVariable;
import org.spindrift.io.grid.NetcdfTable;
import org.spindrift.io.table.PlacedReadings;
import org.spindrift.observation.Withholding;
import org.spindrift.settings.InputException;
import org.spindrift.settings.Section;

/**
 * NetCDF variables as rows that have places: swaths, tracks, profiles, stations and other grids.
 */
final class PlacedVariables {

  private PlacedVariables() {}

  /**
   * Whether a gridded state sees a variable by interpolation. Where each of a grid's values can see
   * its nearest cell it does so, unless the experiment has keys that came with interpolation.
   */
  static boolean isInterpolated(Section root, Section sensor, Location experimentFile) {
    Section model = root.child("model");
    if (!Grids.isGridded(model)
        || !sensor.has("file")
        || root.has("twin")
        || root.has("group-by")
        || sensor.has("advected-by")) {
      return false;
    }
    if (PlacedKeys.merges(sensor)
        || !Withholding.by(sensor).isEmpty()
        || !Double.isNaN(PlacedKeys.fixedDepth(sensor))) {
      return true;
    }
    boolean prefers =
        !sensor.has("level")
            && (model.child("geometry").has("variables")
                || AnalysisTimes.isStill(root)
                || root.child("prior").has("ensemble"));
    List<Object> key =
        List.of(SeriesReader.sourceSettings(sensor), model.canonicalText("geometry"), prefers);
    return ReadCache.once(
        experimentFile,
        Boolean.class,
        key,
        () ->
            isElsewhere(
                GridFiles.of(sensor, experimentFile),
                Grids.layout(model, experimentFile).orElseThrow(),
                prefers));
  }

  private static boolean isElsewhere(GridFiles files, GridLayout state, boolean prefers) {
    Section sensor = files.section();
    Location first = files.files().get(0);
    Optional<GridVariable> whole = open(files);
    if (whole.isPresent()) {
      GridVariable field = whole.get();
      boolean isOnMesh = field.mesh().matches(state.mesh());
      boolean isOnLevels =
          field.levels().count() == 1
              || Arrays.equals(field.levels().values(), state.levels().values());
      return field.times().error().isEmpty()
          ? prefers && !(isOnMesh && isOnLevels)
          : !isOnMesh && !field.mesh().isRegular();
    }
    if (files.files().size() > 1 && open(GridFiles.ofOne(sensor, first)).isPresent()) {
      // Each file may have cells of its own.
      return true;
    }
    try (NetcdfTable table =
        NetcdfTable.open(first, sensor.texts("variable"), NetcdfSource.names(sensor))) {
      return table.hasPosition() && !table.hasAxes();
    } catch (InputException e) {
      // Reading it as a grid names the fault.
      return false;
    }
  }

  private static Optional<GridVariable> open(GridFiles files) {
    try {
      return Optional.of(files.field("variable"));
    } catch (InputException e) {
      return Optional.empty();
    }
  }

  /** Empty unless the file's variable is a grid with a time for each frame. */
  static Optional<PlacedReadings> readGrid(Section root, Section sensor, Location file) {
    if (sensor.has("x")
        || (!Withholding.by(sensor).isEmpty() && !PlacedKeys.withholdsByPlace(sensor))) {
      return Optional.empty();
    }
    GridFiles files = GridFiles.ofOne(withoutFixedDepth(sensor), file);
    return open(files)
        .filter(field -> field.times().error().isEmpty() && field.frames() > 0)
        .filter(
            field ->
                NetcdfTable.isGrid(
                    file, sensor.text("variable"), NetcdfSource.names(files.section())))
        .map(field -> GridSource.readPlaced(root, files, field));
  }

  private static Section withoutFixedDepth(Section sensor) {
    return Double.isNaN(PlacedKeys.fixedDepth(sensor)) ? sensor : sensor.with("depth", null);
  }

  /** The sensor's keys as a table has them, with the coordinates that the file declares. */
  static Section asTable(Section sensor, Location file) {
    sensor.require(
        !sensor.has("columns") || sensor.texts("columns").equals(sensor.texts("variable")),
        "columns",
        "has no use beside variable, since every value is a row with its own place; remove it");
    Section table =
        NetcdfSource.withQualityColumn(sensor).with("columns", sensor.texts("variable"));
    if (sensor.has("x") || sensor.has("y")) {
      return table;
    }
    try (NetcdfTable rows =
        NetcdfTable.open(
            file, sensor.texts("variable"), NetcdfSource.names(withoutFixedDepth(sensor)))) {
      CoordinateNames places = rows.places();
      table = table.with("latitude", places.latitude()).with("longitude", places.longitude());
      return sensor.has("depth") || places.depth().isEmpty()
          ? table
          : table.with("depth", places.depth());
    } catch (InputException e) {
      throw sensor.error("variable", "cannot be read: " + e.getMessage());
    }
  }
}
