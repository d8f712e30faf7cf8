package org.spindrift.method.ensemble;

import java.util.List;
import java.util.Optional;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.method.Analysis;
import org.spindrift.method.Cost;
import org.spindrift.method.Cycle;
import org.spindrift.method.Diagnostics;
import org.spindrift.method.Filter;
import org.spindrift.method.Innovations;
import org.spindrift.method.Lag;
import org.spindrift.method.MethodContext;
import org.spindrift.method.Problem;
import org.spindrift.observation.GaussianObservationModel;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.Observations;
import org.spindrift.settings.Kind;

/** An ensemble that ignores every observation: the control that a filter must beat. */
public final class FreeRun extends RandomEnsembleFilter {
  public static final Kind<MethodContext, Filter<?>> KIND =
      new Kind<>(
          "free",
          "an ensemble that ignores the observations",
          List.of(MEMBERS),
          (method, context) -> {
            int members = EnsembleOptions.members(method, context, 1, MethodContext.MOST_MEMBERS);
            boolean isTiled =
                members > 1 && Propagation.isLong(members, context.problem().dimension());
            return new FreeRun(
                members, isTiled, isTiled && EnsembleOptions.isAsynchronous(context));
          });

  public FreeRun(int members, boolean isTiled) {
    this(members, isTiled, false);
  }

  private FreeRun(int members, boolean isTiled, boolean isAsynchronous) {
    super(
        new EnsembleOptions(
            members,
            null,
            Inflation.fixed(1),
            Lag.NONE,
            SensorLocalization.NONE,
            null,
            isAsynchronous),
        isTiled);
  }

  @Override
  public Belief observe(Belief forecast, Observations observations, Cycle cycle) {
    return forecast;
  }

  @Override
  Update update(Update.Input forecast) {
    return forecast.none(Double.NaN);
  }

  /** With no rows, the tiles pick none of the values, which may have errors of any law. */
  private static Observations noneOf(Observations observations) {
    int[] none = {};
    LinearMap blind = observations.model().matrix().select(none);
    ObservationModel model = GaussianObservationModel.linear(blind, Covariance.diagonal());
    return new Observations(model, none, observations.source());
  }

  @Override
  public Replaced<Belief> replaceLost(Belief forecast, Observations observations, Cycle cycle) {
    return super.replaceLost(forecast, noneOf(observations), cycle);
  }

  @Override
  public Analysis<Belief> analyse(Belief forecast, Observations observations, Cycle cycle) {
    Belief belief =
        isTiled() ? super.analyse(forecast, noneOf(observations), cycle).belief() : forecast;
    Innovations unknown = Innovations.unknown(observations.size());
    return new Analysis<>(
        belief,
        () -> new Diagnostics(estimate(belief).marginals(), unknown, Double.NaN),
        List.of());
  }

  @Override
  public Optional<String> refusal(Problem problem) {
    return Optional.empty();
  }

  @Override
  public Cost cost(Problem problem) {
    double n = problem.dimension();
    double operations = options.members() * (problem.typical().operations() + 100 * n);
    int blocks = propagation(problem.dimension()).blocks().count();
    return isTiled()
        ? cost(problem, 0)
        : new Cost(operations, 16 * n * options.members(), 0, blocks);
  }

  @Override
  public Likelihood likelihood() {
    return Likelihood.NONE;
  }

  @Override
  public boolean takesErrorsAsNormal() {
    return false;
  }

  @Override
  public boolean canAugment() {
    return false;
  }
}
