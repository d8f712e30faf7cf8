package org.spindrift.run.learn;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleSupplier;
import org.spindrift.blocks.Engine;
import org.spindrift.experiment.Estimation;
import org.spindrift.experiment.estimate.FreeParameter;
import org.spindrift.experiment.estimate.FreeParameters;
import org.spindrift.math.DivergenceException;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.method.Cost;
import org.spindrift.method.Filter;
import org.spindrift.run.store.LearntParameters;

/** Maximum-likelihood estimation of a method's parameters, by EM or by Newton's method. */
public final class ParameterEstimator {
  /** The information matrix costs the square of the number of parameters in runs. */
  private static final int MAX_WITH_STANDARD_ERRORS = 60;

  private ParameterEstimator() {}

  public static LearntParameters learn(Estimation estimation, Cost cost, Engine engine) {
    CandidateRuns runs = new CandidateRuns(estimation, engine, cost);
    List<Double> history = new ArrayList<>();
    FreeParameters best = estimation.start();
    double[] errors = Vectors.filled(best.numbers().length, Double.NaN);
    boolean isByEm = estimation.by() == Estimation.By.EM;
    boolean hasConverged = false;
    if (isByEm) {
      ExpectationMaximisation em = new ExpectationMaximisation(runs);
      hasConverged = iterate(em::value, em::iterate, history, estimation.iterations());
      best = em.best();
    }
    // EM can stall near a variance of 0 that is no maximum, so Newton's method finishes.
    if (!isByEm || (hasConverged && errors.length <= MAX_WITH_STANDARD_ERRORS)) {
      Filter<?> filter = estimation.variants().candidate(best).filter();
      NewtonMaximiser newton =
          new NewtonMaximiser(
              runs::logLikelihoods, best, filter.likelihood() == Filter.Likelihood.SAMPLED);
      BooleanSupplier step = () -> newton.iterate() < estimation.tolerance();
      hasConverged = iterate(newton::value, step, history, estimation.iterations());
      best = newton.best();
      errors = hasConverged ? newton.standardErrors() : errors;
    }
    List<double[][]> values = best.all().stream().map(FreeParameter::value).toList();
    double[] logLikelihoods = history.stream().mapToDouble(Double::doubleValue).toArray();
    return new LearntParameters(values, errors, logLikelihoods, hasConverged);
  }

  /** Steps until {@code step} reports convergence, and returns whether it did. */
  private static boolean iterate(
      DoubleSupplier value, BooleanSupplier step, List<Double> history, int limit) {
    if (history.isEmpty()) {
      history.add(value.getAsDouble());
    }
    boolean hasConverged = false;
    try {
      while (!hasConverged && Double.isFinite(value.getAsDouble()) && history.size() <= limit) {
        hasConverged = step.getAsBoolean();
        // The two searches sum the same likelihood in different ways, which may differ by rounding.
        history.add(Math.max(value.getAsDouble(), history.get(history.size() - 1)));
      }
    } catch (DivergenceException e) {
      // The best values so far stand, marked as not converged.
    }
    return hasConverged;
  }
}
