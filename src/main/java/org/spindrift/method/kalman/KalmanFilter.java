package org.spindrift.method.kalman;

import java.util.Arrays;
import java.util.Optional;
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
import org.spindrift.math.linalg.Magnitudes;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.Law;
import org.spindrift.math.statistics.Moments;
import org.spindrift.math.statistics.Normal;
import org.spindrift.method.BackwardKernelFilter;
import org.spindrift.method.Cost;
import org.spindrift.method.Cycle;
import org.spindrift.method.Diagnosis;
import org.spindrift.method.Innovations;
import org.spindrift.method.Problem;
import org.spindrift.model.Dynamics;
import org.spindrift.model.Transition;
import org.spindrift.observation.GaussianObservationModel;
import org.spindrift.observation.Observations;

/**
 * The Kalman filter in square-root form. The extended filter is the same recursion, with the model
 * linearised along the forecast and the sensor at the forecast's end.
 *
 * @param extended whether a nonlinear model or sensor is accepted
 * @param inflation a factor on the analysis deviations, so its square multiplies the covariance
 */
public record KalmanFilter(boolean extended, double inflation)
    implements BackwardKernelFilter<Normal> {
  /** How nearly, relative to its size, an exact value must equal an exact forecast of it. */
  private static final double AGREEMENT = 1e-9;

  /** The share of its terms that rounding leaves of a sum that should be 0. */
  private static final double CANCELLED = 1e-14;

  @Override
  public Optional<String> refusal(Problem problem) {
    if (problem.unlessGaussian().isPresent()) {
      return problem.unlessGaussian();
    }
    if (problem.unlessDifferentiable().isPresent()) {
      return problem.unlessDifferentiable();
    }
    return extended || (problem.model().isLinear() && problem.observationModel().isLinear())
        ? Optional.empty()
        : Optional.of("needs a linear model and linear sensors; use type = ekf, enkf or particle");
  }

  @Override
  public Cost cost(Problem problem) {
    double n = problem.dimension();
    double joint = n + problem.observationModel().size();
    double operations =
        n * problem.typical().operations()
            + 20 * n * (problem.typical().legs() * n * n + joint * joint);
    return new Cost(operations, 0, 8 * (10 * n * n + 3 * joint * joint), 1);
  }

  @Override
  public Normal start(Law prior, Workspace workspace, Draws draws) {
    return prior.asNormal();
  }

  @Override
  public Step<Normal> assimilate(Normal belief, Cycle cycle) {
    Normal forecast = forecast(belief, cycle.transition());
    Observations observation = cycle.observation();
    Update update = update(forecast, observation);
    Normal analysis =
        new Normal(
            update.analysis.mean(),
            update.analysis.variance().times(observation.isEmpty() ? 1 : inflation * inflation));
    cycle.transition().bounds().clip(analysis.mean());
    Moments moments = analysis.moments();
    return new Step<>(
        analysis,
        new Diagnosis(
            Diagnosis.whole(forecast.moments(), moments),
            cycle.verifier().judge(moments),
            Innovations.of(observation.values(), update.expected.moments()),
            update.logLikelihood,
            null));
  }

  /** An analysis, with the law that was expected of the values, and their log-density under it. */
  public record Update(Normal analysis, Normal expected, double logLikelihood) {}

  public static Update update(Normal forecast, Observations observation) {
    GaussianObservationModel sensor = observation.gaussian();
    LinearMap jacobian = sensor.jacobian(forecast.mean());
    Conditioning given =
        Conditioning.of(forecast.variance().root().dense(), jacobian, sensor.noise());
    Normal expected = new Normal(sensor.predict(forecast.mean()), given.innovation());
    double[] white =
        whitenedInnovation(
            observation.values(), expected, Magnitudes.through(jacobian, forecast.mean()));
    return new Update(
        new Normal(updatedMean(forecast.mean(), given, white), given.posterior()),
        expected,
        given.innovation().logPeak() - 0.5 * Vectors.dot(white, white));
  }

  @Override
  public double[] kernel(Normal before, Transition transition) {
    return BackwardKernel.across(before, transition).packed();
  }

  @Override
  public double kernelSize(int dimension) {
    return 2.0 * dimension * (dimension + 1);
  }

  @Override
  public Normal back(double[] kernel, Normal after) {
    return BackwardKernel.unpacked(kernel, after.mean().length).back(after);
  }

  @Override
  public Moments moments(Normal belief) {
    return belief.moments();
  }

  /** P becomes FPFᵀ + Q in each leg, by moving the columns of its root. */
  public static Normal forecast(Normal belief, Transition transition) {
    int n = belief.mean().length;
    Dynamics.Stepper tangent = transition.dynamics().stepper(Dynamics.Layout.TANGENT);
    double[] mean = belief.mean().clone();
    Covariance variance = belief.variance();
    for (int leg = 0; leg < transition.legs(); leg++) {
      double[][] root = variance.root().dense();
      transition.walk(tangent, Rows.stack(root, mean), leg);
      transition.bounds().clip(mean);
      variance = new GivensRoot(transition.noise(), n).absorbColumns(root).covariance();
    }
    return new Normal(mean, variance);
  }

  /** A value whose forecast has no variance teaches nothing, and must agree with that forecast. */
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

  /** A component that is fixed at 0 is set to just that: no later value could agree with 10⁻¹⁶. */
  private static double[] updatedMean(double[] forecast, Conditioning update, double[] white) {
    double[] mean = Vectors.plus(forecast, 1, update.whitenedGain().apply(white));
    if (update.posterior().isSingular()) {
      double[] variances = update.posterior().variances();
      double[] changes = Magnitudes.through(update.whitenedGain(), white);
      for (int i = 0; i < mean.length; i++) {
        if (variances[i] == 0 && Math.abs(mean[i]) < CANCELLED * changes[i]) {
          mean[i] = 0;
        }
      }
    }
    return mean;
  }

  @Override
  public Blocks<double[][]> save(Normal belief) {
    return MemoryWorkspace.SERIAL.single(
        Rows.stack(belief.variance().root().dense(), belief.mean()));
  }

  @Override
  public Normal restore(Blocks<double[][]> saved) {
    double[][] rows = saved.only();
    int n = rows.length - 1;
    return new Normal(rows[n], new Covariance(LinearMap.of(Arrays.copyOf(rows, n))));
  }

  @Override
  public Likelihood likelihood() {
    return Likelihood.EXACT;
  }
}
