package org.spindrift.model;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.spindrift.geometry.GridLayout;
import org.spindrift.geometry.Mesh;
import org.spindrift.math.TimeTable;
import org.spindrift.math.formula.Forcing;
import org.spindrift.settings.Section;

/** What a model's reader may ask of the experiment, beyond the model's own section. */
public interface ModelContext {
  /** The top level of the experiment file. */
  Section root();

  default Section prior() {
    return root().child("prior");
  }

  /** The experiment file's path or URI, from which relative paths are resolved. */
  String experimentFile();

  /** The length of one unit of model time. Refuses an experiment that has no time-unit. */
  double timeUnitSeconds();

  /** The layout of the state, if this model section's geometry is a grid. */
  Optional<GridLayout> grid(Section model);

  /** For a model whose geometry is a grid, the files that hold its members. */
  RestartFiles restartFiles(Section model);

  /** The grid of the NetCDF variable that a sensor reads. */
  Mesh sensorMesh(Section sensor);

  /** The table that a key names. Each row holds until the next, and they must cover the run. */
  TimeTable table(Section parent, String key);

  /** The one-column table that a section names, held or interpolated between its rows. */
  Forcing forcing(Section section);

  /**
   * Two variables in the files of the model's grid, named by these keys of the model's section.
   * Each becomes a table with a row for each frame and a column for each of the cells.
   */
  List<TimeTable> gridVariables(Section model, String key, String companionKey, int[] cells);

  /** Adds to the data that must be unchanged for a run to be resumed. */
  void addToFingerprint(double[] times, double[][] rows);

  /** Computes a value once for all the points of a sweep that have an equal key. */
  <T> T cached(Class<T> type, Object key, Supplier<T> value);
}
