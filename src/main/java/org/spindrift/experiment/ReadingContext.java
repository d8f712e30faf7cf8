package org.spindrift.experiment;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.spindrift.experiment.data.ModelClock;
import org.spindrift.experiment.grid.GridFiles;
import org.spindrift.experiment.grid.Grids;
import org.spindrift.geometry.GridLayout;
import org.spindrift.geometry.Mesh;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.ReadCache;
import org.spindrift.io.grid.GridVariable;
import org.spindrift.math.TimeTable;
import org.spindrift.math.formula.Forcing;
import org.spindrift.model.ModelContext;
import org.spindrift.settings.Section;

/**
 * What the readers of a model, a prior or a twin may consult besides their own section.
 *
 * @param file the experiment file, from which relative paths are resolved
 */
record ReadingContext(Section root, Location file, TimeTableReader tables) implements ModelContext {

  @Override
  public String experimentFile() {
    return file.toString();
  }

  @Override
  public double timeUnitSeconds() {
    return ModelClock.unitMicros(root) / 1e6;
  }

  @Override
  public Optional<GridLayout> grid(Section model) {
    return Grids.layout(model, file);
  }

  @Override
  public Mesh sensorMesh(Section sensor) {
    return GridFiles.of(sensor, file).field("variable").mesh();
  }

  @Override
  public TimeTable table(Section parent, String key) {
    return tables.table(parent, key, TimeTableReader.Use.HELD);
  }

  @Override
  public Forcing forcing(Section section) {
    return tables.forcing(section);
  }

  @Override
  public List<TimeTable> gridVariables(
      Section model, String key, String companionKey, int[] cells) {
    Section geometry = model.child("geometry");
    GridFiles files = GridFiles.of(geometry, file);
    GridVariable main = files.field(model, key, model.text(key));
    GridVariable companion = files.companion(model, companionKey, main);
    if (!main.times().error().isEmpty()) {
      throw model.error(key, "cannot be read: " + main.times().error());
    }
    if (!main.mesh().matches(grid(model).orElseThrow().mesh())
        || companion.frames() != main.frames()) {
      throw model.error(
          key,
          "must have the state's grid and the times of %s; name other variables"
              .formatted(companionKey));
    }
    double[] times = tables.times(geometry, main.times());
    return Stream.of(main, companion)
        .map(variable -> TimeTable.sorted(times, TimeTable.split(variable.at(cells), cells.length)))
        .toList();
  }

  @Override
  public void addToFingerprint(double[] times, double[][] rows) {
    tables.addToFingerprint(new ForcingTable(times, rows));
  }

  @Override
  public <T> T cached(Class<T> type, Object key, Supplier<T> value) {
    return ReadCache.once(file, type, key, value);
  }
}
