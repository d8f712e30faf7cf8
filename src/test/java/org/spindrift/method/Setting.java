package org.spindrift.method;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.blocks.Workspace;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.Normal;
import org.spindrift.model.Affine;
import org.spindrift.model.Dynamics;
import org.spindrift.model.Model;
import org.spindrift.model.ModelNoise;
import org.spindrift.model.SteppedModel;
import org.spindrift.model.Transition;
import org.spindrift.observation.GaussianObservationModel;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.Observations;

/** A prior at time 0, a model and a sensor, which sees the state at times 0, 1, 2 and so on. */
public record Setting(Normal prior, Model model, ObservationModel observationModel) {
  public static final double MISSING = Double.NaN;

  /** One component, with F = H = Q = R = 1 and the prior N(0, 1). */
  public static final Setting BASE =
      walk(Covariance.diagonal(1), Covariance.diagonal(1), Covariance.diagonal(1));

  /** A random walk from the mean 0, seen directly. */
  public static Setting walk(Covariance prior, Covariance q, Covariance r) {
    int n = prior.size();
    return new Setting(
        new Normal(new double[n], prior),
        discrete(Affine.identity(n), q),
        GaussianObservationModel.linear(LinearMap.identity(n), r));
  }

  public static Model discrete(Dynamics dynamics, Covariance q) {
    return new SteppedModel(dynamics, 1, new ModelNoise(q, 1, ModelNoise.At.STEP));
  }

  /** One value for each cycle. */
  public static double[][] series(double... values) {
    return Rows.transpose(new double[][] {values});
  }

  public Setting with(Normal other) {
    return new Setting(other, model, observationModel);
  }

  public Setting with(Model other) {
    return new Setting(prior, other, observationModel);
  }

  public Setting with(ObservationModel other) {
    return new Setting(prior, model, other);
  }

  public Setting withNoise(double q) {
    return with(discrete(Affine.identity(1), Covariance.diagonal(q)));
  }

  public Problem problem() {
    return new Problem(model, observationModel, model.transition(0, 1), 1000);
  }

  /** Cycle 1 opens on the prior, and each later one follows a unit of time. */
  public Transition transition(int cycle) {
    return cycle == 1
        ? Transition.identity(Covariance.isotropic(model.dimension(), 0))
        : model.transition(cycle - 2, 1);
  }

  /** The values that are not NaN, with the law of just those. */
  public static Observations present(ObservationModel model, double... values) {
    Observations all = new Observations(model, values);
    return Vectors.isFinite(values)
        ? all
        : all.select(
            IntStream.range(0, values.length).filter(i -> !Double.isNaN(values[i])).toArray());
  }

  public Cycle.Input input(int cycle, double... values) {
    return new Cycle.Input(transition(cycle), present(observationModel, values));
  }

  public Cycle cycle(long seed, int number, int last, Supplier<List<Cycle.Input>> window) {
    return new Cycle(
        number,
        last,
        Draws.of(seed, 0, number),
        transition(number).bounds(),
        number == 1 ? prior : null,
        false,
        window);
  }

  /** One cycle of an endless record, from a given belief. */
  public <B> CycleOutcome<B> assimilate(
      Filter<B> filter, B belief, long seed, int number, double... values) {
    return CycleOutcome.of(
        filter, belief, input(number, values), cycle(seed, number, Integer.MAX_VALUE, List::of));
  }

  /** The second cycle, from a given belief. */
  public <B> CycleOutcome<B> step(Filter<B> filter, B belief, double... values) {
    return assimilate(filter, belief, 1, 2, values);
  }

  public <B> Outcome<B> run(Filter<B> filter, double[]... values) {
    return run(filter, 1, MemoryWorkspace.SERIAL, values);
  }

  public <B> Outcome<B> run(Filter<B> filter, long seed, Workspace workspace, double[]... values) {
    B belief = filter.start(prior, workspace, Draws.of(seed, 0, 0));
    List<CycleOutcome<B>> cycles = new ArrayList<>();
    int done = 0;
    for (int k = 0; k < values.length; k++) {
      int number = k + 1;
      int smoothed = done;
      Supplier<List<Cycle.Input>> window =
          () -> IntStream.range(smoothed, number).mapToObj(j -> input(j + 1, values[j])).toList();
      cycles.add(
          CycleOutcome.of(
              filter,
              belief,
              input(number, values[k]),
              cycle(seed, number, values.length, window)));
      belief = cycles.get(k).belief();
      done += cycles.get(k).smoothed().size();
    }
    return new Outcome<>(belief, cycles);
  }
}
