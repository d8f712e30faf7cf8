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
import org.spindrift.experiment.FreeParameter;
import org.spindrift.experiment.FreeParameters;
import org.spindrift.math.DivergenceException;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.method.Cost;
import org.spindrift.method.Filter;
import org.spindrift.run.store.LearntParameters;
import org.spindrift.settings.InputException;

/** Finds the values of a method's keys that make the observations most likely. */
public final class ParameterEstimator {
  /** The information matrix takes as many runs as the square of this. */
  private static final int MOST_ERRORS = 60;

  private final Estimation estimation;
  private final CandidateRuns trials;
  private final List<Double> history = new ArrayList<>();

  public ParameterEstimator(Estimation estimation, Cost cost, Engine engine) {
    this.estimation = estimation;
    trials = new CandidateRuns(engine, cost);
  }

  public LearntParameters learn() {
    FreeParameters start = estimation.start();
    if (estimation.by() == Estimation.By.EM) {
      ExpectationMaximisation em = new ExpectationMaximisation(estimation, trials);
      history.add(em.value());
      boolean hasSettled = iterate(em::value, em::advance);
      if (!hasSettled || start.numbers().length > MOST_ERRORS) {
        return lesson(em.best(), null, hasSettled);
      }
      // EM also comes to rest near a variance of 0 that is no maximum, which Newton's method
      // leaves.
      start = em.best();
    }
    NewtonMaximiser ascent = ascent(start);
    if (history.isEmpty()) {
      history.add(ascent.value());
    }
    boolean hasConverged = iterate(ascent::value, () -> ascent.climb() < estimation.tolerance());
    return lesson(ascent.best(), ascent, hasConverged);
  }

  /** {@code step} answers whether it was the last that is needed. */
  private boolean iterate(DoubleSupplier value, BooleanSupplier step) {
    try {
      while (Double.isFinite(value.getAsDouble()) && history.size() <= estimation.iterations()) {
        boolean isLast = step.getAsBoolean();
        // The two searches sum the same likelihood in different ways, which may differ by rounding.
        history.add(Math.max(value.getAsDouble(), history.get(history.size() - 1)));
        if (isLast) {
          return true;
        }
      }
    } catch (DivergenceException e) {
      // The best values so far stand, marked as not converged.
    }
    return false;
  }

  private LearntParameters lesson(
      FreeParameters best, @Nullable NewtonMaximiser ascent, boolean hasConverged) {
    return new LearntParameters(
        best.all().stream().map(FreeParameter::value).toList(),
        ascent == null || !hasConverged
            ? Vectors.filled(best.numbers().length, Double.NaN)
            : ascent.standardErrors(),
        history.stream().mapToDouble(Double::doubleValue).toArray(),
        hasConverged);
  }

  private NewtonMaximiser ascent(FreeParameters from) {
    Filter<?> filter = estimation.variants().candidate(from).filter();
    return new NewtonMaximiser(
        points -> logLikelihoods(points.stream().map(from::at).toList()),
        from,
        filter.likelihood() == Filter.Likelihood.SAMPLED);
  }

  private double[] logLikelihoods(List<FreeParameters> candidates) {
    List<Optional<Estimation.Variant>> read =
        candidates.stream().map(values -> candidate(estimation, values)).toList();
    PrimitiveIterator.OfDouble found =
        Arrays.stream(trials.logLikelihoods(read.stream().flatMap(Optional::stream).toList()))
            .iterator();
    double[] values = new double[read.size()];
    for (int k = 0; k < values.length; k++) {
      values[k] = read.get(k).isPresent() ? found.nextDouble() : Double.NaN;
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
