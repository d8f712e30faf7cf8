package org.spindrift.run.learn;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.PrimitiveIterator;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Engine;
import org.spindrift.experiment.Estimation;
import org.spindrift.experiment.estimate.FreeParameter;
import org.spindrift.experiment.estimate.FreeParameters;
import org.spindrift.math.DivergenceException;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.method.Cost;
import org.spindrift.method.Filter;
import org.spindrift.run.store.LearntParameters;
import org.spindrift.settings.InputException;

/** Maximum-likelihood estimation of a method's parameters, by EM or by Newton's method. */
public final class ParameterEstimator {
  /** The information matrix costs the square of the number of parameters in runs. */
  private static final int MAX_WITH_STANDARD_ERRORS = 60;

  private final Estimation estimation;
  private final CandidateRuns runs;

  /** The log-likelihood at the start, and after each iteration. */
  private final List<Double> history = new ArrayList<>();

  public ParameterEstimator(Estimation estimation, Cost cost, Engine engine) {
    this.estimation = estimation;
    runs = new CandidateRuns(engine, cost);
  }

  public LearntParameters learn() {
    FreeParameters start = estimation.start();
    if (estimation.by() == Estimation.By.EM) {
      ExpectationMaximisation em = new ExpectationMaximisation(estimation, runs);
      history.add(em.value());
      boolean hasEmConverged = iterate(em::value, em::iterate);
      if (!hasEmConverged || start.numbers().length > MAX_WITH_STANDARD_ERRORS) {
        return result(em.best(), null, hasEmConverged);
      }
      // EM can stall near a variance of 0 that is no maximum, so Newton's method finishes.
      start = em.best();
    }
    NewtonMaximiser newton = newtonFrom(start);
    if (history.isEmpty()) {
      history.add(newton.value());
    }
    boolean hasConverged = iterate(newton::value, () -> newton.iterate() < estimation.tolerance());
    return result(newton.best(), newton, hasConverged);
  }

  /** Steps until {@code step} reports convergence, and returns whether it did. */
  private boolean iterate(DoubleSupplier value, BooleanSupplier step) {
    try {
      while (Double.isFinite(value.getAsDouble()) && history.size() <= estimation.iterations()) {
        boolean hasConverged = step.getAsBoolean();
        // The two searches sum the same likelihood in different ways, which may differ by rounding.
        history.add(Math.max(value.getAsDouble(), history.get(history.size() - 1)));
        if (hasConverged) {
          return true;
        }
      }
    } catch (DivergenceException e) {
      // The best values so far stand, marked as not converged.
    }
    return false;
  }

  private LearntParameters result(
      FreeParameters best, @Nullable NewtonMaximiser newton, boolean hasConverged) {
    return new LearntParameters(
        best.all().stream().map(FreeParameter::value).toList(),
        newton == null || !hasConverged
            ? Vectors.filled(best.numbers().length, Double.NaN)
            : newton.standardErrors(),
        history.stream().mapToDouble(Double::doubleValue).toArray(),
        hasConverged);
  }

  private NewtonMaximiser newtonFrom(FreeParameters from) {
    Filter<?> filter = estimation.variants().candidate(from).filter();
    return new NewtonMaximiser(
        points -> logLikelihoods(points.stream().map(from::at).toList()),
        from,
        filter.likelihood() == Filter.Likelihood.SAMPLED);
  }

  private double[] logLikelihoods(List<FreeParameters> candidates) {
    List<Optional<Estimation.Variant>> variants =
        candidates.stream().map(values -> candidate(estimation, values)).toList();
    PrimitiveIterator.OfDouble found =
        Arrays.stream(runs.logLikelihoods(variants.stream().flatMap(Optional::stream).toList()))
            .iterator();
    double[] values = new double[variants.size()];
    for (int k = 0; k < values.length; k++) {
      values[k] = variants.get(k).isPresent() ? found.nextDouble() : Double.NaN;
    }
    return values;
  }

  /** Empty for values that are out of their keys' range. */
  static Optional<Estimation.Variant> candidate(Estimation estimation, FreeParameters values) {
    try {
      return Vectors.isFinite(values.numbers())
          ? Optional.of(estimation.variants().candidate(values))
          : Optional.empty();
    } catch (InputException e) {
      return Optional.empty();
    }
  }
}
