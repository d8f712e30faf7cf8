package org.spindrift.run.cycle;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.blocks.Workspace;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.ForecastHorizon;
import org.spindrift.experiment.TwinSchedule;
import org.spindrift.experiment.data.ObservationSeries;
import org.spindrift.experiment.data.Schedule;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.ComponentEstimate;
import org.spindrift.method.Cycle;
import org.spindrift.method.Estimate;
import org.spindrift.method.MemberEstimate;
import org.spindrift.method.bound.TrueModel;
import org.spindrift.model.Model;
import org.spindrift.model.Transition;
import org.spindrift.observation.CloudCover;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.Observations;
import org.spindrift.observation.ObservedValues;
import org.spindrift.observation.placed.PlacedSource;
import org.spindrift.run.cycle.TrueState.ClusterValues;
import org.spindrift.run.score.Scorer;
import org.spindrift.run.score.Scores;
import org.spindrift.run.score.Truth;

/**
 * One cycle of one trajectory: its time, its values and, in a twin, its truth. Each makes the next,
 * so that a second one can follow behind for the cycles that wait to be smoothed.
 */
public final class CycleData {
  private static final BitSet NONE = new BitSet(0);
  private static final double[] EMPTY = {};

  /**
   * What all the cycles of a trajectory share.
   *
   * @param ignored the entries of the sensors that the method does not use
   * @param offsets what to add to each entry before a method sees it; empty for nothing
   * @param allEntries of a twin, which draws a value for each
   * @param workspace where the truth and the values live
   */
  private record Trajectory(
      Experiment experiment,
      TrueModel trueModel,
      int index,
      ForecastHorizon horizon,
      BitSet ignored,
      double[] offsets,
      int[] allEntries,
      Workspace workspace) {}

  private final Trajectory trajectory;
  private final int cycle;
  private final Transition transition;
  private final @Nullable Blocks<TrueState> twin;

  /** The time of the values that this part of a cycle has; NaN if the cycle has only one. */
  private double partTime = Double.NaN;

  private @Nullable ObservedValues observed;
  private @Nullable ClusterValues clusterValues;

  private CycleData(
      Trajectory trajectory, int cycle, Transition transition, @Nullable Blocks<TrueState> twin) {
    this.trajectory = trajectory;
    this.cycle = cycle;
    this.transition = transition;
    this.twin = twin;
  }

  /** Cycle 0, which is the prior's. */
  public static CycleData start(
      Experiment all, int index, BitSet ignored, ForecastHorizon horizon, Workspace workspace) {
    Experiment experiment = all.forTrajectory(index);
    TrueModel trueModel = experiment.trueModel();
    int size = experiment.observationModel().size();
    double[] assumed = experiment.biases();
    double[] drawn = experiment.isTwin() ? experiment.original().biases() : EMPTY;
    double[] offsets = new double[Arrays.equals(assumed, drawn) ? 0 : size];
    Arrays.setAll(
        offsets, i -> (drawn.length == 0 ? 0 : drawn[i]) - (assumed.length == 0 ? 0 : assumed[i]));
    int[] entries = IntStream.range(0, experiment.isTwin() ? size : 0).toArray();
    return new CycleData(
        new Trajectory(experiment, trueModel, index, horizon, ignored, offsets, entries, workspace),
        0,
        Transition.identity(Covariance.isotropic(experiment.dimension(), 0)),
        experiment.isTwin() ? TrueState.start(trueModel, index, workspace) : null);
  }

  /** A later cycle, from which to go on. A twin's truth is a row of the one saved block. */
  CycleData at(int later, @Nullable Blocks<double[][]> truths, int row) {
    Blocks<TrueState> truth =
        truths == null ? null : truths.map((index, rows) -> new TrueState(rows[row], EMPTY));
    if (truth != null && !hasRemoteTruth()) {
      truth = MemoryWorkspace.SERIAL.single(truth.only());
    }
    return new CycleData(trajectory, later, transition, truth);
  }

  public CycleData next() {
    int next = cycle + 1;
    Transition assumed = transition(experiment().model(), next);
    if (twin == null) {
      return new CycleData(trajectory, next, assumed, null);
    }
    TwinSchedule schedule = (TwinSchedule) experiment().schedule();
    Model model = schedule.model();
    Transition actual = model.equals(experiment().model()) ? assumed : transition(model, next);
    ObservationModel sensors = schedule.observationModel().at(time(Math.min(next, last())));
    Draws draws = trajectory.trueModel.draws(trajectory.index, next);
    Blocks<TrueState> moved = twin.map((index, state) -> state.advance(actual, sensors, draws));
    return new CycleData(trajectory, next, assumed, moved.cache());
  }

  /**
   * This cycle as a part for each time at which it has values. Each has the transition from the one
   * before, and the last is at the cycle's own time.
   */
  List<CycleData> parts() {
    double[] earlier = cycle > last() ? EMPTY : experiment().schedule().earlierTimes(cycle);
    if (earlier.length == 0) {
      return List.of(this);
    }
    List<CycleData> parts = new ArrayList<>();
    double start = time(cycle - 1);
    for (double end : Vectors.concat(earlier, new double[] {time()})) {
      CycleData part =
          new CycleData(
              trajectory,
              cycle,
              experiment().transition(experiment().model(), start, end - start),
              null);
      part.partTime = end;
      parts.add(part);
      start = end;
    }
    return parts;
  }

  private Transition transition(Model model, int to) {
    return to > last()
        ? model.transition(time(to - 1), trajectory.horizon.interval())
        : experiment().transition(model, to);
  }

  /** With this trajectory's own schedule. */
  Experiment experiment() {
    return trajectory.experiment;
  }

  public int trajectory() {
    return trajectory.index;
  }

  public int cycle() {
    return cycle;
  }

  /** The last cycle with an observation time. */
  public int last() {
    return experiment().schedule().cycles();
  }

  public double time() {
    return time(cycle);
  }

  private double time(int of) {
    Schedule schedule = experiment().schedule();
    double beyond = (of - last()) * trajectory.horizon.interval();
    return of <= last() ? schedule.time(of) : schedule.time(last()) + beyond;
  }

  public @Nullable Long timestamp() {
    Long stamp = experiment().timestamp(Math.min(cycle, last()));
    return stamp == null || cycle <= last()
        ? stamp
        : Long.valueOf(trajectory.horizon.date(stamp, cycle - last()));
  }

  /** From the cycle before to this one. */
  public Transition transition() {
    return transition;
  }

  /** One block to save, of the true state and another row; null for real data. */
  @Nullable Blocks<double[][]> truthAbove(double[] row) {
    return twin == null
        ? null
        : twin.map((index, state) -> new double[][] {state.truth().values(), row});
  }

  /** The true state, brought to this JVM; empty for real data. */
  public double[] truth() {
    return twin == null ? EMPTY : twin.map((index, state) -> state.truth().values()).only();
  }

  /** Pairs each block of this cycle's analysis with a truth that covers its components. */
  public <T, R> Blocks<R> withTruth(Blocks<T> blocks, Blocks.Zipper<T, Truth, R> zipper) {
    Blocks<TrueState> tiles = clusterValues == null ? null : clusterValues.tiles;
    if (twin != null && tiles != null && !blocks.isLocal()) {
      return blocks.zip(tiles, (index, block, tile) -> zipper.apply(index, block, tile.truth()));
    }
    Truth whole = new Truth(0, truth());
    return blocks.map((index, block) -> zipper.apply(index, block, whole));
  }

  /** Scores this cycle's analysis where it lives. */
  Scores score(Estimate estimate) {
    int dimension = experiment().dimension();
    if (!(estimate instanceof ComponentEstimate components)) {
      return Scorer.score((MemberEstimate) estimate, truth(), dimension);
    }
    ComponentEstimate.Form form = components.form();
    return withTruth(
            components.parts(), (i, run, truth) -> Scorer.score(form, run, truth, dimension))
        .reduce((i, scores) -> scores, Scores::plus);
  }

  /** Whether the truth lives on a cluster. */
  boolean hasRemoteTruth() {
    return twin != null && !twin.isLocal();
  }

  /** The values as they were observed, with their biases and with the withheld ones. */
  public ObservedValues observed() {
    if (observed == null && twin != null) {
      int[] entries = drawnEntries(NONE);
      double[] drawn = ObservedValues.pick(twin.map((i, state) -> state.values()).only(), entries);
      double[] values = plus(drawn, entries, experiment().original().biases());
      observed = new ObservedValues(entries, values, EMPTY, NONE);
    } else if (observed == null) {
      observed = ((ObservationSeries) experiment().schedule()).observed(cycle);
      if (!Double.isNaN(partTime)) {
        double[] times = experiment().schedule().valueTimes(cycle);
        observed =
            observed.subset(
                IntStream.range(0, times.length).filter(k -> times[k] == partTime).toArray());
      }
    }
    return observed;
  }

  /** The indices of the withheld values among the {@link #observed} ones. */
  public BitSet withheld() {
    return twin == null ? observed().withheld() : NONE;
  }

  /** A twin's entries, without those under clouds and without the {@code ignored} ones. */
  private int[] drawnEntries(BitSet ignored) {
    CloudCover clouds = ((TwinSchedule) experiment().schedule()).clouds();
    BitSet hidden =
        clouds == null ? NONE : clouds.hidden(trajectory.trueModel.draws(trajectory.index, cycle));
    int[] all = trajectory.allEntries;
    return hidden.isEmpty() && ignored.isEmpty()
        ? all
        : Arrays.stream(all).filter(i -> !hidden.get(i) && !ignored.get(i)).toArray();
  }

  /** The model of all the sensors at this time, less their biases. */
  private ObservationModel sensors() {
    return experiment()
        .observationModel()
        .at(Double.isNaN(partTime) ? time(Math.min(cycle, last())) : partTime);
  }

  /** This cycle's values that have places, at all its times; null if there can be none. */
  @Nullable PlacedBatch placed(Workspace workspace) {
    PlacedSource source = experiment().schedule().placed();
    if (source == null || cycle > last()) {
      return null;
    }
    double[] variances = experiment().observationModel().noise().variances();
    return PlacedBatch.of(
        source.read(cycle, variances, workspace), trajectory.ignored, trajectory.offsets);
  }

  /** Those of them that belong to this part. */
  PlacedBatch own(PlacedBatch whole) {
    return Double.isNaN(partTime) ? whole : whole.at(partTime);
  }

  /**
   * The values without places that the method may use, less their biases. Past the last cycle there
   * are none.
   */
  public Observations observations() {
    double[] offsets = trajectory.offsets;
    if (twin == null) {
      Observations read =
          cycle > last()
              ? new Observations(sensors().select(new int[0]), EMPTY)
              : observed().select(sensors(), observed().usable(trajectory.ignored));
      TrueState block = new TrueState(EMPTY, plus(read.values(), read.entries(), offsets));
      return batch(read.model(), read.entries(), trajectory.workspace.single(block));
    }
    int[] entries = cycle > last() ? new int[0] : drawnEntries(trajectory.ignored);
    Blocks.Mapper<TrueState, TrueState> pick =
        (index, state) ->
            new TrueState(
                state.truth(),
                plus(ObservedValues.pick(state.values(), entries), entries, offsets));
    boolean isAsDrawn = entries.length == trajectory.allEntries.length && offsets.length == 0;
    return batch(
        Observations.modelOf(sensors(), entries), entries, isAsDrawn ? twin : twin.map(pick));
  }

  private Observations batch(ObservationModel model, int[] entries, Blocks<TrueState> block) {
    if (block.isLocal()) {
      return new Observations(model, entries, block.only().values());
    }
    clusterValues = new ClusterValues(block);
    return new Observations(model, entries, clusterValues);
  }

  /**
   * The moments that a belief gives some of the {@link #observed} values, with their biases. The
   * mean of an angle is on the turn nearest to its value.
   */
  public Moments predict(BeliefView<?> belief, int[] indices) {
    Observations chosen = observed().select(sensors(), indices);
    Moments unbiased = belief.predict(chosen);
    double[] mean = plus(unbiased.mean(), chosen.entries(), experiment().biases());
    return new Moments(chosen.model().angles().unwrap(mean, chosen.values()), unbiased.variance());
  }

  /** Adds its entry's offset to each value. */
  private static double[] plus(double[] values, int[] entries, double[] offsets) {
    if (offsets.length == 0) {
      return values;
    }
    double[] sums = new double[values.length];
    Arrays.setAll(sums, k -> values[k] + offsets[entries[k]]);
    return sums;
  }

  /** What a method takes in each of the cycles after this one, up to and including another. */
  public List<Cycle.Input> inputsUpTo(int end) {
    List<Cycle.Input> inputs = new ArrayList<>();
    for (CycleData data = this; data.cycle < end; ) {
      data = data.next();
      PlacedBatch placed = data.placed(MemoryWorkspace.SERIAL);
      Observations own = data.observations();
      inputs.add(
          new Cycle.Input(
              data.transition, placed == null ? own : PlacedBatch.gather(own, placed.unbiased())));
    }
    return inputs;
  }
}
