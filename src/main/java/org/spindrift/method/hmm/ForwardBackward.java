package org.spindrift.method.hmm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.blocks.Workspace;
import org.spindrift.math.DivergenceException;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.Law;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.Analysis;
import org.spindrift.method.BackwardKernelFilter;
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
import org.spindrift.model.Bounds;
import org.spindrift.model.Transition;
import org.spindrift.model.builtin.MarkovChain;
import org.spindrift.observation.Observations;
import org.spindrift.settings.Key;
import org.spindrift.settings.Kind;

/**
 * The forward recursion of a hidden Markov model, and the kernels of its backward one (Rabiner
 * 1989). A belief is the log of each regime's probability, so that a very unlikely regime can still
 * return.
 */
public record ForwardBackward() implements BackwardKernelFilter<double[]> {
  public static final Kind<MethodContext, Filter<?>> KIND =
      new Kind<>(
          "forward-backward",
          "the exact filter and smoother of model.type = hmm",
          List.of(Key.of("smooth", "true", Lag.SMOOTH.meaning()), Lag.WHOLE_RECORD_KEY),
          (method, context) ->
              BackwardSmoother.read(method, context, new ForwardBackward())
                  .orElseGet(ForwardBackward::new));

  @Override
  public Optional<String> refusal(Problem problem) {
    if (!(problem.typical().dynamics() instanceof MarkovChain)) {
      return Optional.of("needs model.type = hmm; for other models use kalman, enkf or particle");
    }
    return problem.observationModel().hasDensity()
        ? Optional.empty()
        : Optional.of("needs a positive variance in every regime; set model.variances");
  }

  @Override
  public Cost cost(Problem problem) {
    double n = problem.dimension();
    double terms = n * problem.typical().subintervals() + problem.observationModel().size();
    return new Cost(200 * n * terms, 0, 40 * n * n, 1);
  }

  @Override
  public double[] start(Law prior, Workspace workspace, Draws draws) {
    return Arrays.stream(prior.mean()).map(Math::log).toArray();
  }

  @Override
  public double[] forecast(double[] belief, Transition transition, Cycle cycle) {
    return forecast(belief, logTransition(transition));
  }

  @Override
  public Moments predict(double[] belief, Observations observations) {
    double[][] regimes = Rows.identity(belief.length);
    return observations.model().momentsOver(regimes, moments(belief).mean(), 1).total();
  }

  @Override
  public Analysis<double[]> analyse(double[] forecast, Observations observations, Cycle cycle) {
    double[] analysis = forecast.clone();
    observations.addLogDensity(Rows.identity(forecast.length), analysis);
    double logLikelihood = Vectors.logSumOfExps(analysis);
    if (!Double.isFinite(logLikelihood)) {
      throw new DivergenceException("no regime can give the observed values");
    }
    Vectors.rescale(analysis, 1, -logLikelihood);
    var innovations = Innovations.of(observations, predict(forecast, observations));
    double counted = observations.isEmpty() ? 0 : logLikelihood;
    return new Analysis<>(analysis, new Diagnostics(moments(forecast), innovations, counted));
  }

  @Override
  public Estimate estimate(double[] belief) {
    return ComponentEstimate.of(ComponentEstimate.Form.CATEGORICAL, moments(belief));
  }

  /** Over all the steps of a transition, by repeated squaring. */
  private static double[][] logTransition(Transition transition) {
    double[][] product = Rows.identity(transition.noise().size());
    if (transition.dynamics() instanceof MarkovChain chain) {
      double[][] power = chain.probabilities();
      for (int steps = transition.subintervals(); steps > 0; steps >>= 1) {
        product = steps % 2 == 0 ? product : Rows.product(product, power);
        power = steps == 1 ? power : Rows.product(power, power);
      }
    }
    return Rows.each(product, row -> Arrays.stream(row).map(Math::log).toArray());
  }

  public static double[] forecast(double[] logs, double[][] logTransition) {
    double[] forecast = new double[logs.length];
    Arrays.setAll(
        forecast, j -> Vectors.logSumOfExps(Vectors.plus(logs, 1, Rows.column(logTransition, j))));
    return forecast;
  }

  @Override
  public double[] kernel(double[] before, Transition transition, double[] after) {
    return kernel(before, logTransition(transition));
  }

  /** Entry i × n + j is the log-probability of regime i before, given regime j after. */
  public static double[] kernel(double[] before, double[][] logTransition) {
    int n = before.length;
    double[] forecast = forecast(before, logTransition);
    double[] kernel = new double[n * n];
    for (int k = 0; k < kernel.length; k++) {
      double after = forecast[k % n];
      double joint = before[k / n] + logTransition[k / n][k % n];
      kernel[k] = after == Double.NEGATIVE_INFINITY ? after : joint - after;
    }
    return kernel;
  }

  @Override
  public double kernelSize(int dimension) {
    return (double) dimension * dimension;
  }

  @Override
  public List<double[]> smooth(double[] last, List<double[]> kernels, int youngest, Bounds bounds) {
    List<double[]> all = new ArrayList<>(List.of(last));
    kernels.forEach(kernel -> all.add(smooth(kernel, all.get(all.size() - 1))));
    return all.subList(youngest, all.size());
  }

  /** The belief before a transition, from its kernel and the smoothed belief after it. */
  public static double[] smooth(double[] kernel, double[] after) {
    int n = after.length;
    double[] before = new double[n];
    for (int i = 0; i < n; i++) {
      double[] row = Arrays.copyOfRange(kernel, i * n, (i + 1) * n);
      before[i] = Vectors.logSumOfExps(Vectors.plus(after, 1, row));
    }
    return before;
  }

  private static Moments moments(double[] logs) {
    double[] probabilities = Arrays.stream(logs).map(log -> Math.min(1, Math.exp(log))).toArray();
    return new Moments(
        probabilities, Vectors.times(probabilities, Vectors.affine(probabilities, -1, 1)));
  }

  @Override
  public Blocks<double[][]> save(double[] belief) {
    return MemoryWorkspace.SERIAL.single(new double[][] {belief});
  }

  @Override
  public double[] restore(Blocks<double[][]> saved, int dimension) {
    return saved.only()[0];
  }

  @Override
  public Likelihood likelihood() {
    return Likelihood.EXACT;
  }
}
