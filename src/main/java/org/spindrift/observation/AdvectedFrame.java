package org.spindrift.observation;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.spindrift.math.linalg.LinearMap;

/**
 * The previous frame, carried along by the velocity that the state has in each value's cell. A row
 * of the view names the two components of that velocity.
 *
 * @param paces for each value in use, how its cell moves
 */
public record AdvectedFrame(Frames frames, List<Pace> paces) implements TimeDependentOperator {
  /** The rows and columns that are crossed in a unit of time, for a unit of each component. */
  public record Pace(
      int cell,
      double rowsByFirst,
      double rowsBySecond,
      double columnsByFirst,
      double columnsBySecond)
      implements Serializable {}

  @Override
  public ObservationOperator select(int[] rows) {
    return new AdvectedFrame(frames, chosen(paces, rows));
  }

  private static List<Pace> chosen(List<Pace> paces, int[] rows) {
    return Arrays.stream(rows).mapToObj(paces::get).toList();
  }

  @Override
  public ObservationOperator at(double time) {
    int last = frames.before(time);
    return new Carried(frames.picture(last), last < 0 ? 0 : time - frames.times()[last], paces);
  }

  private record Carried(FilledFrame picture, double gap, List<Pace> paces)
      implements ObservationOperator {
    /** Of a cell: wide enough to straddle the kink that interpolation has at rest. */
    private static final double NUDGE = 0.01;

    private double value(Pace pace, double first, double second) {
      return picture.moved(
          pace.cell,
          gap * (pace.rowsByFirst * first + pace.rowsBySecond * second),
          gap * (pace.columnsByFirst * first + pace.columnsBySecond * second));
    }

    @Override
    public double[] predict(LinearMap matrix, double[] state) {
      double[] values = new double[paces.size()];
      for (int i = 0; i < values.length; i++) {
        int entry = matrix.start(i);
        values[i] =
            value(paces.get(i), state[matrix.column(entry)], state[matrix.column(entry + 1)]);
      }
      return values;
    }

    @Override
    public double[][] predict(LinearMap matrix, double[][] members) {
      double[][] values = new double[paces.size()][];
      for (int i = 0; i < values.length; i++) {
        Pace pace = paces.get(i);
        double[] first = members[matrix.column(matrix.start(i))];
        double[] second = members[matrix.column(matrix.start(i) + 1)];
        values[i] = new double[first.length];
        Arrays.setAll(values[i], j -> value(pace, first[j], second[j]));
      }
      return values;
    }

    @Override
    public LinearMap jacobian(LinearMap matrix, double[] state) {
      LinearMap.Builder map = new LinearMap.Builder();
      for (int i = 0; i < paces.size(); i++) {
        Pace pace = paces.get(i);
        int first = matrix.column(matrix.start(i));
        int second = matrix.column(matrix.start(i) + 1);
        double a = state[first];
        double b = state[second];
        double h = gap == 0 ? 1 : NUDGE / (gap * Math.hypot(pace.rowsByFirst, pace.columnsByFirst));
        map.add(first, (value(pace, a + h, b) - value(pace, a - h, b)) / (2 * h))
            .add(second, (value(pace, a, b + h) - value(pace, a, b - h)) / (2 * h))
            .endRow();
      }
      return map.build(matrix.columns());
    }

    @Override
    public ObservationOperator select(int[] rows) {
      return new Carried(picture, gap, chosen(paces, rows));
    }
  }
}
