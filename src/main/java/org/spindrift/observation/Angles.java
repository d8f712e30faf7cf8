package org.spindrift.observation;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.spindrift.math.statistics.Moments;

/**
 * Which of some values are angles. A misfit is taken the short way round by moving one of its two
 * terms by whole turns, to lie within half a turn of the other. That is called unwrapping.
 *
 * @param rows one for each value; empty if none is an angle
 */
public record Angles(List<Angle> rows) implements Serializable {
  public static final Angles NONE = new Angles(List.of());

  /**
   * One value.
   *
   * @param period 0 if the value is no angle
   * @param hasCut whether h(x) may jump by a turn, as atan2 does and a matrix does not
   * @param centre h(x) is unwrapped about this, which moves its cut to the far side; NaN for as is
   */
  record Angle(double period, boolean hasCut, double centre) implements Serializable {
    static final Angle NONE = new Angle(0, false, Double.NaN);

    double unwrap(double value, double target) {
      double turns = Math.rint((value - target) / period);
      return Double.isFinite(turns) ? value - turns * period : value;
    }
  }

  /** All the values of one sensor. */
  static Angles of(int size, double period, boolean hasCut) {
    return new Angles(Collections.nCopies(size, new Angle(period, hasCut, Double.NaN)));
  }

  private static Angles of(List<Angle> rows) {
    return rows.stream().allMatch(Angle.NONE::equals) ? NONE : new Angles(rows);
  }

  /** Those of several sensors, one after another. */
  static Angles stack(List<ObservationModel> parts) {
    if (parts.stream().allMatch(part -> part.angles().isEmpty())) {
      return NONE;
    }
    return of(
        parts.stream()
            .flatMap(part -> IntStream.range(0, part.size()).mapToObj(part.angles()::row))
            .toList());
  }

  public boolean isEmpty() {
    return rows.isEmpty();
  }

  private Angle row(int row) {
    return isEmpty() ? Angle.NONE : rows.get(row);
  }

  /** 0 for a value that is no angle. */
  public double period(int row) {
    return row(row).period;
  }

  Angles select(int[] chosen) {
    return isEmpty() ? this : of(Arrays.stream(chosen).mapToObj(rows::get).toList());
  }

  /** Only those whose h(x) has a cut. The others are then plain numbers that may exceed a turn. */
  public Angles withCuts() {
    return of(rows.stream().map(each -> each.hasCut ? each : Angle.NONE).toList());
  }

  /** With each cut moved to half a turn from its centre. */
  Angles centredOn(double[] centres) {
    return of(
        IntStream.range(0, rows.size())
            .mapToObj(i -> row(i).hasCut ? new Angle(period(i), true, centres[i]) : row(i))
            .toList());
  }

  /** The turn of a value that is nearest to the target. */
  public double unwrap(int row, double value, double target) {
    return isEmpty() ? value : rows.get(row).unwrap(value, target);
  }

  /** The turn of each value that is nearest to its target. */
  public double[] unwrap(double[] values, double[] targets) {
    return isEmpty()
        ? values
        : IntStream.range(0, values.length)
            .mapToDouble(i -> unwrap(i, values[i], targets[i]))
            .toArray();
  }

  /** The same for a row of members for each value. Rows that are no angles are shared. */
  public double[][] unwrap(double[][] members, double[] targets) {
    if (isEmpty()) {
      return members;
    }
    double[][] unwrapped = members.clone();
    for (int i = 0; i < members.length; i++) {
      if (period(i) > 0 && !Double.isNaN(targets[i])) {
        unwrapped[i] = unwrapRow(i, members[i], targets[i]);
      }
    }
    return unwrapped;
  }

  private double[] unwrapRow(int row, double[] members, double target) {
    Angle angle = row(row);
    double[] unwrapped = new double[members.length];
    Arrays.setAll(unwrapped, j -> angle.unwrap(members[j], target));
    return unwrapped;
  }

  /** The values about which h(x) is unwrapped. */
  double[] centres() {
    return rows.stream().mapToDouble(Angle::centre).toArray();
  }

  /**
   * One value's weighted members, unwrapped about their circular mean. Members within half a turn
   * of that mean, and of each other, stay as they are.
   */
  double[] aboutCircularMean(int row, double[] members, double[] weights) {
    double toRadians = 2 * Math.PI / period(row);
    double sines = 0;
    double cosines = 0;
    int heaviest = 0;
    for (int j = 0; j < members.length; j++) {
      sines += weights[j] * StrictMath.sin(toRadians * members[j]);
      cosines += weights[j] * StrictMath.cos(toRadians * members[j]);
      heaviest = weights[j] > weights[heaviest] ? j : heaviest;
    }
    double mean = StrictMath.atan2(sines, cosines) / toRadians;
    return unwrapRow(row, members, unwrap(row, mean, members[heaviest]));
  }

  /**
   * Observed values, unwrapped about their forecast. A further value of the same quantity is
   * unwrapped about that forecast's Kalman update by the earlier ones. Otherwise 359 and 1 would
   * lie on either side of a vague forecast of 180, and confirm it.
   *
   * @param expected the moments of the values, with their errors
   */
  static double[] unwrapObserved(ObservationModel model, double[] values, Moments expected) {
    double[] errors = model.noise().variances();
    double[] unwrapped = values.clone();
    Map<List<Number>, double[]> known = new HashMap<>();
    Angles angles = model.angles();
    for (int i = 0; i < values.length; i++) {
      if (angles.period(i) > 0) {
        double[] forecast = {expected.mean()[i], Math.max(0, expected.variance()[i] - errors[i])};
        List<Number> quantity = List.of(model.matrix().heaviestColumn(i), forecast[0]);
        double[] belief = known.computeIfAbsent(quantity, key -> forecast);
        unwrapped[i] = angles.unwrap(i, values[i], belief[0]);
        double gain = belief[1] > 0 ? belief[1] / (belief[1] + errors[i]) : 0;
        belief[0] += gain * (unwrapped[i] - belief[0]);
        belief[1] *= 1 - gain;
      }
    }
    return unwrapped;
  }
}
