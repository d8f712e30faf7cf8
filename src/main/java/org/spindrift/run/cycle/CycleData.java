package org.spindrift.run.cycle;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Workspace;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.ForecastHorizon;
import org.spindrift.experiment.ObservationSeries;
import org.spindrift.experiment.Schedule;
import org.spindrift.experiment.TwinSchedule;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.Cycle;
import org.spindrift.method.Stage;
import org.spindrift.method.Verifier;
import org.spindrift.method.bound.TrueModel;
import org.spindrift.model.Model;
import org.spindrift.model.Transition;
import org.spindrift.observation.CloudCover;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.Observations;

/**
 * One cycle of one trajectory: its time, its values and, in a twin, its truth. Each feed makes the
 * next, so that a second one can follow behind for the cycles that wait to be smoothed.
 */
public final class CycleData {
  private static final BitSet NO_VALUES = new BitSet();

  /**
   * What all the cycles of a trajectory share.
   *
   * @param offsets what to add to a drawn or read value before a method sees it; empty for nothing
   * @param workspace where the truth and the scene live
   */
  private record Source(
      Experiment experiment,
      TrueModel course,
      int trajectory,
      ForecastHorizon horizon,
      double[] offsets,
      Workspace workspace) {}

  /** The values that a method is shown, and where they stand among all. */
  record Shown(ObservationModel observationModel, Blocks<Cycle.Scene> scene) {}

  private final Source source;
  private final int cycle;
  private final Transition transition;
  private final @Nullable Blocks<TrueState> reality;

  private CycleData(
      Source source, int cycle, Transition transition, @Nullable Blocks<TrueState> reality) {
    this.source = source;
    this.cycle = cycle;
    this.transition = transition;
    this.reality = reality;
  }

  /** Cycle 0, which is the prior's. */
  public static CycleData start(
      Experiment all, int trajectory, ForecastHorizon horizon, Workspace workspace) {
    Experiment experiment = all.of(trajectory);
    TrueModel course = experiment.course();
    double[] own = experiment.biases();
    double[] drawn = experiment.isTwin() ? experiment.origin().biases() : new double[0];
    double[] offsets =
        new double[Arrays.equals(own, drawn) ? 0 : experiment.observationModel().size()];
    Arrays.setAll(
        offsets, i -> (drawn.length == 0 ? 0 : drawn[i]) - (own.length == 0 ? 0 : own[i]));
    return new CycleData(
        new Source(experiment, course, trajectory, horizon, offsets, workspace),
        0,
        Transition.still(Covariance.isotropic(experiment.dimension(), 0)),
        experiment.isTwin() ? TrueState.start(course, trajectory, workspace) : null);
  }

  /** A later cycle, from which to go on. A twin's truth is {@code truth}'s one block. */
  CycleData at(int later, Supplier<Blocks<double[]>> truth) {
    return new CycleData(
        source,
        later,
        transition,
        reality == null
            ? null
            : truth.get().map((index, state) -> new TrueState(state, new double[0])));
  }

  public CycleData next() {
    Experiment experiment = source.experiment;
    int next = cycle + 1;
    Transition way = transition(experiment.model(), next);
    if (reality == null) {
      return new CycleData(source, next, way, null);
    }
    TwinSchedule twin = (TwinSchedule) experiment.schedule();
    return new CycleData(
        source,
        next,
        way,
        TrueState.advance(
            reality,
            twin.model().equals(experiment.model()) ? way : transition(twin.model(), next),
            twin.observationModel().at(time(Math.min(next, twin.cycles()))),
            source.course.draws(source.trajectory, next)));
  }

  private Transition transition(Model model, int of) {
    return of > last()
        ? model.transition(time(of - 1), source.horizon.interval())
        : source.experiment.transition(model, of);
  }

  /** As this trajectory meets it. */
  Experiment experiment() {
    return source.experiment;
  }

  public int trajectory() {
    return source.trajectory;
  }

  public int cycle() {
    return cycle;
  }

  /** The last cycle with an observation time. */
  public int last() {
    return source.experiment.schedule().cycles();
  }

  ForecastHorizon horizon() {
    return source.horizon;
  }

  public double time() {
    return time(cycle);
  }

  private double time(int of) {
    Schedule schedule = source.experiment.schedule();
    return of <= last()
        ? schedule.time(of)
        : schedule.time(last()) + (of - last()) * source.horizon.interval();
  }

  public @Nullable Long timestamp() {
    Long stamp = source.experiment.timestamp(Math.min(cycle, last()));
    return stamp == null || cycle <= last()
        ? stamp
        : Long.valueOf(stamp + Math.round((cycle - last()) * source.horizon.micros()));
  }

  /** The way here from the cycle before. */
  public Transition transition() {
    return transition;
  }

  /** The true state as one block, or null for real data. */
  public @Nullable Blocks<double[]> truths() {
    return reality == null ? null : reality.map((index, now) -> now.truth());
  }

  /** The true state, brought here; empty for real data. */
  public double[] truth() {
    Blocks<double[]> truths = truths();
    return truths == null ? new double[0] : truths.only();
  }

  /** The law of all the values, less their biases. */
  ObservationModel observationModel() {
    Experiment experiment = source.experiment;
    int observed = Math.min(cycle, last());
    return experiment.schedule() instanceof ObservationSeries series
        ? series.law(experiment.observationModel(), observed)
        : experiment.observationModel().at(time(observed));
  }

  /** Every value as it was observed, withheld ones included; NaN where there is none. */
  public double[] values() {
    if (reality == null) {
      return ((ObservationSeries) source.experiment.schedule()).row(cycle);
    }
    return plus(drawn(reality), source.experiment.origin().biases());
  }

  /** A twin's values, with NaN under clouds. */
  private double[] drawn(Blocks<TrueState> from) {
    double[] values = from.map((index, now) -> now.values()).only();
    BitSet clouded = clouded();
    if (clouded.isEmpty()) {
      return values;
    }
    double[] seen = values.clone();
    clouded.stream().forEach(i -> seen[i] = Double.NaN);
    return seen;
  }

  private BitSet clouded() {
    CloudCover clouds = ((TwinSchedule) source.experiment.schedule()).clouds();
    return clouds == null
        ? NO_VALUES
        : clouds.hidden(source.course.draws(source.trajectory, cycle));
  }

  /** The moments of the values as they are observed, if the state has these. */
  public Moments expect(Moments state) {
    Moments unbiased = observationModel().expect(state);
    return new Moments(plus(unbiased.mean(), source.experiment.biases()), unbiased.variance());
  }

  public BitSet withheld() {
    return source.experiment.schedule() instanceof ObservationSeries series
            && !series.withheld().isEmpty()
        ? series.withheld(cycle)
        : NO_VALUES;
  }

  private static double[] plus(double[] values, double[] offsets) {
    return offsets.length == 0 ? values : Vectors.plus(values, 1, offsets);
  }

  /** Every value as a method may see it: without its bias, and NaN if it is withheld. */
  public double[] usable() {
    double[] values =
        reality == null
            ? ((ObservationSeries) source.experiment.schedule()).shown(cycle)
            : drawn(reality);
    return plus(values, source.offsets);
  }

  /** Without the values in {@code hidden}. */
  Stage stage(BitSet hidden) {
    double[] values = usable().clone();
    hidden.stream().forEach(i -> values[i] = Double.NaN);
    return new Stage(transition, Observations.ofPresent(observationModel(), values));
  }

  public Stage stage() {
    return new Stage(transition, Observations.ofPresent(observationModel(), usable()));
  }

  /** Without the values in {@code hidden}. */
  Shown show(BitSet hidden) {
    if (reality == null) {
      double[] values = cycle > last() ? new double[observationModel().size()] : usable();
      for (int i = hidden.nextSetBit(0); i >= 0; i = hidden.nextSetBit(i + 1)) {
        values[i] = Double.NaN;
      }
      Observations seen = Observations.ofPresent(observationModel(), values);
      return new Shown(
          seen.observationModel(),
          source.workspace.single(new Cycle.Scene(seen.values(), Verifier.BLIND)));
    }
    double[] offsets = source.offsets;
    Blocks<Cycle.Scene> scene =
        reality.map(
            (index, now) ->
                new Cycle.Scene(plus(now.values(), offsets), new Verifier(now.truth())));
    BitSet clouded = clouded();
    if (hidden.isEmpty() && clouded.isEmpty()) {
      return new Shown(observationModel(), scene);
    }
    int[] rows =
        IntStream.range(0, observationModel().size())
            .filter(i -> !hidden.get(i) && !clouded.get(i))
            .toArray();
    return new Shown(
        observationModel().select(rows),
        scene.map(
            (index, all) ->
                new Cycle.Scene(
                    Arrays.stream(rows).mapToDouble(i -> all.values()[i]).toArray(),
                    all.verifier())));
  }
}
