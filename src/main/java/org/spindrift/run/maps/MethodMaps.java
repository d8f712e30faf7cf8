package org.spindrift.run.maps;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import org.spindrift.experiment.ForecastHorizon;
import org.spindrift.experiment.Study;
import org.spindrift.experiment.data.Schedule;
import org.spindrift.geometry.GridLayout;
import org.spindrift.io.files.Location;
import org.spindrift.io.grid.FrameTimes;
import org.spindrift.io.grid.MapFile;
import org.spindrift.io.parquet.RowGroup;
import org.spindrift.io.time.TimeBase;

/** One method's maps, filled from the states table: all pixels, or a twin's first trajectory. */
final class MethodMaps {
  private static final List<String> STAGES = List.of("forecast", "analysis", "smoothed");
  private static final int TRUTH = 2 * STAGES.size();

  private final MapLayout layout;
  private final ForecastHorizon horizon;
  private final double[] times;
  private final int layersPerField;
  private final MapFile file;

  MethodMaps(MapLayout layout, Study.Method method, Location target) {
    this.layout = layout;
    horizon = method.horizon();
    SortedMap<Double, Long> all = layout.times(horizon);
    times = all.keySet().stream().mapToDouble(time -> time).toArray();
    boolean isTwin = layout.experiment().isTwin();
    layersPerField = TRUTH + (isTwin ? 1 : 0);
    String units = layout.prefixes().size() == 1 ? layout.grid().units() : "";
    List<MapFile.Layer> layers = new ArrayList<>();
    for (String prefix : layout.prefixes()) {
      for (String stage : STAGES) {
        layers.add(layer(prefix + stage + "_mean", units));
        layers.add(layer(prefix + stage + "_variance", units.isEmpty() ? "" : "(" + units + ")^2"));
      }
      if (isTwin) {
        layers.add(layer(prefix + "truth", units));
      }
    }
    long[] stamps = all.values().stream().mapToLong(stamp -> stamp).toArray();
    FrameTimes axis =
        layout.experiment().isDated()
            ? new FrameTimes(
                stamps,
                new double[0],
                "",
                TimeBase.dates(layout.experiment().schedule().series().get(0).clock().calendar()))
            : new FrameTimes(new long[0], times, "");
    String point = String.valueOf(layout.point());
    Map<String, String> attributes =
        Map.of("source", "Spindrift", "experiment", point, "method", method.name());
    file =
        new MapFile(target, attributes, layout.grid().mesh(), layout.grid().levels(), axis, layers);
  }

  private static MapFile.Layer layer(String name, String units) {
    return new MapFile.Layer(name, name.replace('_', ' '), units);
  }

  /** Takes a range of rows that share a trajectory, cycle and stage. */
  void add(RowGroup group, int from, int to) {
    int trajectory = (int) group.numbers("trajectory")[from];
    int cycle = (int) group.numbers("cycle")[from];
    int stage = STAGES.indexOf(group.texts("stage")[from]);
    Schedule schedule = layout.experiment().forTrajectory(trajectory).schedule();
    // Of several cycles at one time, keep the first one's forecast and the last one's analysis.
    int neighbour = stage == 0 ? cycle : cycle + 1;
    if (stage < 0
        || (trajectory > 0 && !layout.isByPixel())
        || (neighbour > 1 && neighbour <= schedule.cycles() && schedule.gap(neighbour) == 0)) {
      return;
    }
    int frame = Arrays.binarySearch(times, MapLayout.time(schedule, horizon, cycle));
    GridLayout grid = layout.grid();
    double[] components = group.numbers("component");
    double[] means = group.numbers("mean");
    double[] variances = group.numbers("variance");
    double[] truths = group.numbers("truth");
    for (int row = from; row < to; row++) {
      int component = (int) components[row];
      int first = layersPerField * (layout.isByPixel() ? component : grid.field(component));
      int place = layout.isByPixel() ? layout.pixels()[trajectory] : grid.frameIndex(component);
      file.set(first + 2 * stage, frame, place, means[row]);
      file.set(first + 2 * stage + 1, frame, place, variances[row]);
      if (layersPerField > TRUTH) {
        file.set(first + TRUTH, frame, place, truths[row]);
      }
    }
  }

  void save() {
    file.save();
  }
}
