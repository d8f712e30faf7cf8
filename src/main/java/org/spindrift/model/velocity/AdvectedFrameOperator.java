package org.spindrift.model.velocity;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.observation.BaselineForecasts;
import org.spindrift.observation.LaggedOperator;
import org.spindrift.observation.ObservationOperator;
import org.spindrift.observation.TimeRange;
import org.spindrift.settings.Section;

/**
 * Predicts a frame as the previous one, advected by the velocity that the state has in each value's
 * cell. A row of the matrix picks the two adjacent components of that velocity.
 *
 * @param metrics one for each value that is predicted
 */
record AdvectedFrameOperator(FrameSeries frames, List<CellMetric> metrics)
    implements LaggedOperator {
  /** The grid rows and columns crossed in unit time, per m/s eastward (u) and northward (v). */
  record CellMetric(
      int cell, double rowsPerU, double rowsPerV, double columnsPerU, double columnsPerV)
      implements Serializable {}

  @Override
  public LaggedOperator withHistory(Section sensor, CheckpointHistory history) {
    var scored = TimeRange.read(sensor.child("scored").allow(TimeRange.KEYS), history.isDated());
    return new AdvectedFrameOperator(frames.withHistory(history, scored), metrics);
  }

  @Override
  public boolean canPredict(double time, int index) {
    int last = frames.before(time);
    return last >= 0 && !Double.isNaN(frames.values()[last][index]);
  }

  @Override
  public BaselineForecasts baselines() {
    return frames;
  }

  @Override
  public ObservationOperator select(int[] rows) {
    return new AdvectedFrameOperator(frames, subset(metrics, rows));
  }

  private static List<CellMetric> subset(List<CellMetric> metrics, int[] rows) {
    return Arrays.stream(rows).mapToObj(metrics::get).toList();
  }

  @Override
  public ObservationOperator at(double time) {
    int last = frames.before(time);
    return new AtTime(frames.filled(last), last < 0 ? 0 : time - frames.times()[last], metrics);
  }

  private record AtTime(FilledFrame previous, double gap, List<CellMetric> metrics)
      implements ObservationOperator {
    /** In cells: wide enough to straddle the kink that interpolation has at zero velocity. */
    private static final double DIFFERENCE_STEP = 0.01;

    private double value(CellMetric metric, double u, double v) {
      return previous.shifted(
          metric.cell,
          gap * (metric.rowsPerU * u + metric.rowsPerV * v),
          gap * (metric.columnsPerU * u + metric.columnsPerV * v));
    }

    @Override
    public double[] predict(LinearMap matrix, double[] state) {
      double[] values = new double[metrics.size()];
      for (int i = 0; i < values.length; i++) {
        int u = matrix.column(matrix.start(i));
        values[i] = value(metrics.get(i), state[u], state[u + 1]);
      }
      return values;
    }

    @Override
    public double[][] predict(LinearMap matrix, double[][] members) {
      double[][] values = new double[metrics.size()][];
      for (int i = 0; i < values.length; i++) {
        CellMetric metric = metrics.get(i);
        int u = matrix.column(matrix.start(i));
        values[i] = new double[members[u].length];
        Arrays.setAll(values[i], j -> value(metric, members[u][j], members[u + 1][j]));
      }
      return values;
    }

    @Override
    public LinearMap jacobian(LinearMap matrix, double[] state) {
      LinearMap.Builder map = new LinearMap.Builder();
      for (int i = 0; i < metrics.size(); i++) {
        CellMetric metric = metrics.get(i);
        int u = matrix.column(matrix.start(i));

        double a = state[u];
        double b = state[u + 1];
        double cellsPerU = gap * Math.hypot(metric.rowsPerU, metric.columnsPerU);
        double h = gap == 0 ? 1 : DIFFERENCE_STEP / cellsPerU;
        map.add(u, (value(metric, a + h, b) - value(metric, a - h, b)) / (2 * h))
            .add(u + 1, (value(metric, a, b + h) - value(metric, a, b - h)) / (2 * h))
            .endRow();
      }
      return map.build(matrix.columns());
    }

    @Override
    public ObservationOperator select(int[] rows) {
      return new AtTime(previous, gap, subset(metrics, rows));
    }
  }
}
