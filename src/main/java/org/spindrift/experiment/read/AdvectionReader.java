package org.spindrift.experiment.read;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.spindrift.experiment.ForcingTable;
import org.spindrift.experiment.Inputs;
import org.spindrift.experiment.ObservationSeries;
import org.spindrift.experiment.ReadingContext;
import org.spindrift.experiment.data.ModelClock;
import org.spindrift.experiment.grid.GridFiles;
import org.spindrift.experiment.grid.Grids;
import org.spindrift.geometry.CellSpacing;
import org.spindrift.geometry.GridLayout;
import org.spindrift.geometry.Mesh;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.observation.AdvectedFrame;
import org.spindrift.observation.Frames;
import org.spindrift.observation.GaussianObservationModel;
import org.spindrift.observation.NonGaussianObservationModel;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.ObservedValues;
import org.spindrift.observation.Sensor;
import org.spindrift.observation.TimeRange;
import org.spindrift.observation.sensor.GridFieldSensor;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;
import org.spindrift.settings.TextValues;

/**
 * Reads sensors whose frames the state carries along. They are read twice: for their size, and
 * again once the schedule holds their frames, so that what is filtered or withheld never serves as
 * a past.
 */
public final class AdvectionReader {
  public static final String KEY = "advected-by";

  public static final List<Key> KEYS =
      List.of(
          GridFieldSensor.ADVECTED_BY,
          Key.optional(
              "scored",
              "all frames",
              "with advected-by, { from, until }: the forecasts that count"));

  private AdvectionReader() {}

  public static ObservationModel read(
      String name, Section sensor, ReadingContext around, IntFunction<Covariance> noise) {
    GridLayout layout = layout(sensor, around);
    int[] components = Grids.observedCells(around.root(), sensor, around.file()).components();
    int[] cells = Arrays.stream(components).map(layout::cell).toArray();
    Mesh mesh = layout.mesh();
    if (!GridFiles.of(sensor, around.file()).field("variable").mesh().matches(mesh)) {
      throw sensor.error(KEY, "needs frames on the state's own grid; give both one file and box");
    }
    double seconds = ModelClock.unitMicros(around.root()) / 1e6;
    LinearMap.Builder view = new LinearMap.Builder();
    for (int east : components) {
      view.add(east, 1).add(east + 1, 1).endRow();
    }
    return new GaussianObservationModel(
        view.build(layout.size()),
        new AdvectedFrame(
            frames(name, sensor, around.inputs(), mesh, cells),
            Arrays.stream(cells).mapToObj(cell -> pace(sensor, mesh, cell, seconds)).toList()),
        noise.apply(cells.length));
  }

  private static GridLayout layout(Section sensor, ReadingContext around) {
    if (around.root().has("twin") || !sensor.has("variable")) {
      throw sensor.error(KEY, "needs frames from NetCDF files; set file and variable, and no twin");
    }
    for (String key :
        List.of(
            "field", "components", "every", "matrix", "formula", "bias", "scale", "duplicates")) {
      sensor.atMostOne(KEY, key);
    }
    if (!around.root().has("time-unit")) {
      throw around
          .root()
          .error("time-unit", "is missing, and velocities need it; set it, as 1 hour");
    }
    GridLayout layout =
        Grids.layout(around.root().child("model"), around.file())
            .filter(grid -> grid.levels().count() == 1)
            .orElseThrow(
                () ->
                    sensor.error(KEY, "needs a state on one level of a grid; set model.geometry"));
    List<String> names = sensor.texts(KEY);
    if (names.size() != 2 || Collections.indexOfSubList(layout.fields(), names) < 0) {
      throw sensor.wrong(KEY, "two successive model.geometry.fields, eastward and then northward");
    }
    return layout;
  }

  /** Inverts the metres east and north that a row and a column span, so grids may be curved. */
  private static AdvectedFrame.Pace pace(Section sensor, Mesh mesh, int cell, double seconds) {
    CellSpacing spacing = new CellSpacing(mesh);
    double[] row = spacing.rowStep(cell);
    double[] column = spacing.columnStep(cell);
    double factor = seconds / (column[0] * row[1] - row[0] * column[1]);
    if (!Double.isFinite(factor)) {
      throw sensor.error(
          KEY, "needs each cell to have a neighbour in its row and its column; choose another box");
    }
    return new AdvectedFrame.Pace(
        cell, -column[1] * factor, column[0] * factor, row[1] * factor, -row[0] * factor);
  }

  private static Frames frames(String name, Section sensor, Inputs inputs, Mesh mesh, int[] cells) {
    List<double[]> frames = new ArrayList<>();
    DoubleStream.Builder times = DoubleStream.builder();
    BitSet scored = new BitSet();
    for (ObservationSeries series : inputs.seriesRead()) {
      boolean isDated = series.isDated();
      TimeRange period = TimeRange.read(sensor.child("scored").allow(TimeRange.KEYS), isDated);
      int first = inputs.firstValue(name);
      for (int cycle = 1; cycle <= series.cycles(); cycle++) {
        double[] frame = frame(series.observed(cycle), first, cells.length);
        if (frame == null) {
          continue;
        }
        double time = series.time(cycle);
        scored.set(
            frames.size(),
            period.contains(isDated ? series.timestamps()[cycle - 1] : TextValues.orderOf(time)));
        frames.add(frame);
        times.add(time);
      }
    }
    Frames all =
        new Frames(
            mesh.rows(),
            mesh.columns(),
            cells,
            times.build().toArray(),
            frames.toArray(double[][]::new),
            scored);
    if (!frames.isEmpty()) {
      inputs.noteForcing(new ForcingTable(all.times(), all.values()));
    }
    return all;
  }

  /** One sensor's values, with NaN where they are missing or withheld; null if it has none. */
  private static double @Nullable [] frame(ObservedValues batch, int first, int size) {
    double[] frame = new double[size];
    Arrays.fill(frame, Double.NaN);
    boolean hasAny = false;
    for (int i = 0; i < batch.values().length; i++) {
      int at = batch.entries()[i] - first;
      if (at >= 0 && at < size) {
        hasAny = true;
        frame[at] = batch.withheld().get(i) ? Double.NaN : batch.values()[i];
      }
    }
    return hasAny ? frame : null;
  }

  /** The frames behind a sensor, if it is advected. */
  public static @Nullable Frames framesOf(ObservationModel sensor) {
    ObservationModel plain =
        sensor instanceof NonGaussianObservationModel other ? other.normal() : sensor;
    return plain instanceof GaussianObservationModel normal
            && normal.operator() instanceof AdvectedFrame advected
        ? advected.frames()
        : null;
  }

  /** Leaves out each value whose cell the frame before does not show, as in the first frame. */
  public static ObservationSeries withPasts(ObservationSeries series, List<Sensor> sensors) {
    return series.filter(
        cycle -> {
          BitSet unseen = new BitSet();
          for (Sensor sensor : sensors) {
            Frames frames = sensor.frames();
            if (frames != null) {
              int last = frames.before(series.time(cycle));
              for (int i = 0; i < frames.cells().length; i++) {
                unseen.set(sensor.first() + i, last < 0 || Double.isNaN(frames.values()[last][i]));
              }
            }
          }
          return entry -> !unseen.get(entry);
        });
  }
}
