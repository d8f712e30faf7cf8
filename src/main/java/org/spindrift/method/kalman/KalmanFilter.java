package org.spindrift.method.kalman;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.blocks.Workspace;
import org.spindrift.math.DivergenceException;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Conditioning;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.GivensRoot;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.Law;
import org.spindrift.math.statistics.Moments;
import org.spindrift.math.statistics.Normal;
import org.spindrift.method.Analysis;
import org.spindrift.method.BackwardSmoother;
import org.spindrift.method.ComponentEstimate;
import org.spindrift.method.Cost;
import org.spindrift.method.Cycle;
import org.spindrift.method.Diagnostics;
import org.spindrift.method.Estimate;
import org.spindrift.method.Filter;
import org.spindrift.method.Innovations;
import org.spindrift.method.Lag;
import org.spindrift.method.MethodContext;
import org.spindrift.method.Problem;
import org.spindrift.model.Dynamics;
import org.spindrift.model.Transition;
import org.spindrift.observation.GaussianObservationModel;
import org.spindrift.observation.NormalQuadrature;
import org.spindrift.observation.Observations;
import org.spindrift.settings.Key;
import org.spindrift.settings.Kind;

/**
 * The Kalman filter (Kalman 1960) in square-root form. Its recursion is written with Jacobians, so
 * that it is the {@link ExtendedKalmanFilter} too.
 */
public class KalmanFilter implements Filter<Normal> {
  public static final Kind<MethodContext, Filter<?>> KIND =
      kind("kalman", "the exact filter for linear models, in square-root form", KalmanFilter::new);

  /** How nearly, relative to its size, an exact value must equal an exact forecast of it. */
  private static final double AGREEMENT = 1e-9;

  /** The share of its terms that rounding leaves of a sum that should be 0. */
  private static final double CANCELLED = 1e-14;

  private final double inflation;

  /** An analysis, with the moments that were expected of the values, and their log-density. */
  public record Update(Normal analysis, Moments expected, double logLikelihood) {
    Diagnostics diagnostics(Normal forecast, Observations observations) {
      return new Diagnostics(
          forecast.moments(), Innovations.of(observations, expected), logLikelihood);
    }
  }

  /** The inflation multiplies the analysis deviations, so its square multiplies the covariance. */
  public KalmanFilter(double inflation) {
    this.inflation = inflation;
  }

  static Kind<MethodContext, Filter<?>> kind(
      String name, String meaning, DoubleFunction<KalmanFilter> withInflation) {
    Key inflation = Key.of("inflation", "1", "factor on the analysis anomalies");
    return new Kind<>(
        name,
        meaning,
        List.of(inflation, Lag.SMOOTH, Lag.WHOLE_RECORD_KEY),
        (method, context) -> {
          KalmanFilter filter = withInflation.apply(method.positive("inflation"));
          return BackwardSmoother.read(method, context, new KalmanSmoother(filter)).orElse(filter);
        });
  }

  @Override
  public Normal start(Law prior, Workspace workspace, Draws draws) {
    return prior.asNormal();
  }

  @Override
  public Normal forecast(Normal belief, Transition transition, Cycle cycle) {
    return forecast(belief, transition);
  }

  /** Across every subinterval of a transition. */
  public static Normal forecast(Normal belief, Transition transition) {
    Dynamics.Stepper tangent = transition.dynamics().stepper(Dynamics.Layout.TANGENT);
    Normal forecast = belief;
    for (int subinterval = 0; subinterval < transition.subintervals(); subinterval++) {
      forecast = forecast(forecast, transition, tangent, subinterval);
    }
    return forecast;
  }

  /**
   * P becomes FPFᵀ + Q, by moving the columns of its root. Here and in {@link #update}, the belief
   * may have further components after the state's, which no model moves and no sensor reads.
   */
  public static Normal forecast(
      Normal belief, Transition transition, Dynamics.Stepper tangent, int subinterval) {
    int n = transition.noise().size();
    double[] mean = belief.mean().clone();
    double[][] root = belief.variance().root().dense();
    double[][] moved = Rows.stack(Rows.part(root, 0, n, 0, n), Arrays.copyOf(mean, n));
    transition.integrate(tangent, moved, subinterval);
    System.arraycopy(moved[n], 0, mean, 0, n);
    transition.bounds().clip(mean);
    for (int i = 0; i < n; i++) {
      System.arraycopy(moved[i], 0, root[i], 0, n);
    }
    return new Normal(
        mean, new GivensRoot(transition.noise(), mean.length).absorbColumns(root).covariance());
  }

  @Override
  public Moments predict(Normal belief, Observations observations) {
    return NormalQuadrature.predict(
        observations.model(), belief.mean(), belief.variance().root().dense());
  }

  @Override
  public Analysis<Normal> analyse(Normal forecast, Observations observations, Cycle cycle) {
    Update update = update(forecast, observations);
    return new Analysis<>(
        finish(update.analysis, inflation(observations), cycle),
        update.diagnostics(forecast, observations));
  }

  final double inflation(Observations observations) {
    return observations.isEmpty() ? 1 : inflation;
  }

  /** Clips the mean of an analysis, and inflates its variance. */
  static Normal finish(Normal analysis, double inflation, Cycle cycle) {
    cycle.bounds().clip(analysis.mean());
    return new Normal(analysis.mean(), analysis.variance().times(inflation * inflation));
  }

  /**
   * Conditions on a batch. Replicates are independent, so they are taken in turn, at a cost that is
   * linear in their number. All are linearised at the forecast, which makes it one joint update.
   */
  public static Update update(Normal forecast, Observations batch) {
    Observations observations = asNormal(forecast, batch);
    List<Observations> replicates = observations.replicates();
    double[] state = Arrays.copyOf(forecast.mean(), observations.model().matrix().columns());
    Update update = update(forecast, replicates.get(0), state);
    if (replicates.size() == 1) {
      return update;
    }
    double logLikelihood = update.logLikelihood;
    for (Observations replicate : replicates.subList(1, replicates.size())) {
      update = update(update.analysis, replicate, state);
      logLikelihood += update.logLikelihood;
    }
    return new Update(update.analysis, linearised(forecast, observations), logLikelihood);
  }

  /** The batch's {@linkplain Observations#asNormal normal form} at a forecast. */
  public static Observations asNormal(Normal forecast, Observations batch) {
    return batch.asNormal(normal -> linearised(forecast, normal));
  }

  /** The moments of the values, with their sensors linearised at the forecast. */
  private static Moments linearised(Normal forecast, Observations observations) {
    GaussianObservationModel model = observations.gaussian();
    double[] state = Arrays.copyOf(forecast.mean(), model.matrix().columns());
    LinearMap jacobian = model.jacobian(state).widened(forecast.mean().length - state.length);
    double[] variances = forecast.variance().variancesThrough(jacobian);
    return new Moments(model.predict(state), variances).plusNoise(model.noise().variances());
  }

  private static Update update(Normal belief, Observations observations, double[] linearisedAt) {
    GaussianObservationModel model = observations.gaussian();
    LinearMap jacobian = model.jacobian(linearisedAt);
    Conditioning given = Conditioning.of(belief.variance().root().dense(), jacobian, model.noise());
    double[] state = Arrays.copyOf(belief.mean(), linearisedAt.length);
    double[] predicted =
        model.isLinear()
            ? model.predict(state)
            : Vectors.plus(
                model.predict(linearisedAt),
                1,
                jacobian.apply(Vectors.plus(state, -1, linearisedAt)));
    Normal expected = new Normal(predicted, given.innovation());
    double[] white =
        whitenedInnovation(observations.values(), expected, jacobian.applyAbsolute(state));
    return new Update(
        new Normal(updatedMean(belief.mean(), given, white), given.posterior()),
        expected.moments(),
        given.innovation().logPeak() - 0.5 * Vectors.dot(white, white));
  }

  /** A value whose forecast has no variance adds no information, and must agree with it. */
  private static double[] whitenedInnovation(double[] values, Normal expected, double[] termSizes) {
    double[] white = expected.variance().whitened(Vectors.plus(values, -1, expected.mean()));
    for (int i = 0; i < white.length; i++) {
      if (expected.variance().root().pivot(i) == 0) {
        double size =
            Math.abs(values[i]) + termSizes[i] + Math.sqrt(expected.variance().variances()[i]);
        if (Math.abs(white[i]) > AGREEMENT * size) {
          throw new DivergenceException(
              "an observation with variance 0 contradicts what is known exactly");
        }
        white[i] = 0;
      }
    }
    return white;
  }

  /** A component known to be 0 is set to exactly 0, since no later value could agree with 10⁻¹⁶. */
  private static double[] updatedMean(double[] forecast, Conditioning update, double[] white) {
    double[] mean = Vectors.plus(forecast, 1, update.whitenedGain().apply(white));
    if (update.posterior().isSingular()) {
      double[] variances = update.posterior().variances();
      double[] changes = update.whitenedGain().applyAbsolute(white);
      for (int i = 0; i < mean.length; i++) {
        if (variances[i] == 0 && Math.abs(mean[i]) < CANCELLED * changes[i]) {
          mean[i] = 0;
        }
      }
    }
    return mean;
  }

  @Override
  public Estimate estimate(Normal belief) {
    return ComponentEstimate.of(ComponentEstimate.Form.NORMAL, belief.moments());
  }

  @Override
  public Blocks<double[][]> save(Normal belief) {
    return MemoryWorkspace.SERIAL.single(
        Rows.stack(belief.variance().root().dense(), belief.mean()));
  }

  @Override
  public Normal restore(Blocks<double[][]> saved, int dimension) {
    double[][] rows = saved.only();
    return new Normal(
        rows[dimension], new Covariance(LinearMap.of(Arrays.copyOf(rows, dimension))));
  }

  @Override
  public Optional<String> refusal(Problem problem) {
    return problem
        .unlessGaussian()
        .or(problem::unlessDifferentiable)
        .or(() -> unlessLinear(problem));
  }

  Optional<String> unlessLinear(Problem problem) {
    if (!problem.model().bounds().isEmpty()) {
      return Optional.of(
          "needs a linear model, and model.bounds make it nonlinear; use type = ekf, enkf or"
              + " particle");
    }
    return problem.model().isLinear()
            && problem.observationModel().asNormal().orElseThrow().isLinear()
        ? Optional.empty()
        : Optional.of("needs a linear model and linear sensors; use type = ekf, enkf or particle");
  }

  @Override
  public Cost cost(Problem problem) {
    double n = problem.dimension();
    double joint = n + problem.observationModel().size();
    double operations =
        n * problem.typical().operations()
            + 20 * n * (problem.typical().subintervals() * n * n + joint * joint);
    return new Cost(operations, 0, 8 * (10 * n * n + 3 * joint * joint), 1);
  }

  @Override
  public boolean takesErrorsAsNormal() {
    return true;
  }

  @Override
  public Likelihood likelihood() {
    return Likelihood.EXACT;
  }
}
