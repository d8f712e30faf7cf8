package org.spindrift.observation;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.spindrift.blocks.AllToAll;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.blocks.Split;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.statistics.Moments;

/**
 * The batch of values that one analysis takes, with their operator and their errors. It may have
 * any length, and be empty.
 *
 * @param model has a row for each value
 * @param entries for each value, its row in the model of all sensors; see {@link ObservedValues}
 */
public record Observations(ObservationModel model, int[] entries, Values source)
    implements Serializable {

  /** The numbers of a batch. Many of them may live on a cluster, beside the state's tiles. */
  public interface Values {
    /** Brings them all to this JVM. */
    double[] all();

    /** A block for each tile, with the values that {@code picker} takes for it. */
    Blocks<double[]> scatter(Split tiles, Blocks.Mapper<double[], double[]> picker);
  }

  private record LocalValues(double[] all) implements Values, Serializable {
    @Override
    public Blocks<double[]> scatter(Split tiles, Blocks.Mapper<double[], double[]> picker) {
      return MemoryWorkspace.SERIAL.single(all).exchange(AllToAll.scatter(tiles.count(), picker));
    }
  }

  public Observations(ObservationModel model, int[] entries, double[] values) {
    this(model, entries, new LocalValues(values));
  }

  /** A value for each row of a model. */
  public Observations(ObservationModel model, double[] values) {
    this(model, IntStream.range(0, values.length).toArray(), values);
  }

  /** The law of some entries of all the sensors. Replicates have independent errors. */
  public static ObservationModel modelOf(ObservationModel sensors, int[] entries) {
    List<int[]> runs = risingRuns(entries);
    if (runs.size() == 1 && entries.length == sensors.size()) {
      return sensors;
    }
    if (runs.size() == 1 || sensors.noise().isDiagonal()) {
      return sensors.select(entries);
    }
    var replicates = runs.stream().map(run -> Arrays.copyOfRange(entries, run[0], run[1]));
    return StackedObservationModel.of(replicates.map(sensors::select).toList());
  }

  /** The start and the end of each longest run in which the entries rise. */
  private static List<int[]> risingRuns(int[] entries) {
    List<int[]> runs = new ArrayList<>();
    int from = 0;
    for (int k = 1; k < entries.length; k++) {
      if (entries[k] <= entries[k - 1]) {
        runs.add(new int[] {from, k});
        from = k;
      }
    }
    runs.add(new int[] {from, entries.length});
    return runs;
  }

  public double[] values() {
    return source.all();
  }

  public int size() {
    return entries.length;
  }

  public boolean isEmpty() {
    return entries.length == 0;
  }

  /** The model with normal errors, for methods that have refused one which has no such form. */
  public GaussianObservationModel gaussian() {
    return model.asNormal().orElseThrow();
  }

  /** Whether {@link #asNormal} asks for a forecast of a model's values. */
  public static boolean needsForecast(ObservationModel model) {
    return model.hasCounts() || !model.angles().isEmpty();
  }

  /**
   * The batch as a Kalman-type method takes it. Each error is normal, with the variance that its
   * own law has at the forecast. Angles, and their h(x), are unwrapped about the forecast, so that
   * plain differences go the short way round.
   *
   * @param forecast gives the moments of a batch's values; it is asked only if they matter
   */
  public Observations asNormal(Function<Observations, Moments> forecast) {
    GaussianObservationModel normal = gaussian();
    if (!needsForecast(model)) {
      return new Observations(normal, entries, source);
    }
    Moments expected = forecast.apply(new Observations(normal, entries, source));
    Values unwrapped =
        normal.angles().isEmpty()
            ? source
            : new LocalValues(Angles.unwrapObserved(normal, values(), expected));
    Covariance noise = normal.noise().withVariances(model.normalVariances(expected.mean()));
    Angles angles = normal.angles().centredOn(expected.mean());
    return new Observations(normal.with(normal.matrix(), noise).with(angles), entries, unwrapped);
  }

  /** The values, with each angle on the turn that is nearest to its target. */
  public double[] valuesNear(double[] targets) {
    return model.angles().unwrap(values(), targets);
  }

  public Observations select(int[] indices) {
    double[] values = values();
    int[] chosen = Arrays.stream(indices).map(k -> entries[k]).toArray();
    double[] picked = Arrays.stream(indices).mapToDouble(k -> values[k]).toArray();
    return new Observations(model.select(indices), chosen, picked);
  }

  /** These values, and then others whose errors are independent of them. */
  public Observations plus(List<Observations> others) {
    List<Observations> all =
        Stream.concat(Stream.of(this), others.stream()).filter(each -> !each.isEmpty()).toList();
    return all.isEmpty()
        ? this
        : new Observations(
            StackedObservationModel.of(all.stream().map(Observations::model).toList()),
            all.stream().flatMapToInt(each -> Arrays.stream(each.entries)).toArray(),
            all.stream().flatMapToDouble(each -> Arrays.stream(each.values())).toArray());
  }

  /** The batch in parts that have independent errors, and no entry twice. */
  public List<Observations> replicates() {
    List<int[]> runs = risingRuns(entries);
    return runs.size() == 1
        ? List.of(this)
        : runs.stream().map(run -> select(IntStream.range(run[0], run[1]).toArray())).toList();
  }

  /** Adds log p(values | member) to each member's entry of {@code logs}. */
  public void addLogDensity(double[][] members, double[] logs) {
    model.addLogDensity(values(), members, logs);
  }
}
