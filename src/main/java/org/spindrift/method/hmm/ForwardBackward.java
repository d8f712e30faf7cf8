package org.spindrift.method.hmm;

import java.util.Arrays;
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
import org.spindrift.method.BackwardKernelFilter;
import org.spindrift.method.Cost;
import org.spindrift.method.CrpsSums;
import org.spindrift.method.Cycle;
import org.spindrift.method.Diagnosis;
import org.spindrift.method.Innovations;
import org.spindrift.method.Problem;
import org.spindrift.model.Transition;
import org.spindrift.model.builtin.MarkovChain;
import org.spindrift.observation.Observations;

/**
 * The forward recursion. A belief is the log of each regime's probability, so that a regime which
 * is all but ruled out can still come back.
 */
public record ForwardBackward() implements BackwardKernelFilter<double[]> {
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
    return new Cost(
        200 * n * (n * problem.typical().legs() + problem.observationModel().size()),
        0,
        40 * n * n,
        1);
  }

  @Override
  public double[] start(Law prior, Workspace workspace, Draws draws) {
    return Arrays.stream(prior.mean()).map(Math::log).toArray();
  }

  @Override
  public Step<double[]> assimilate(double[] belief, Cycle cycle) {
    double[] forecast = forecast(belief, logChances(cycle.transition()));
    Observations observation = cycle.observation();
    double[] analysis = forecast.clone();
    observation
        .observationModel()
        .addLogDensity(observation.values(), Rows.identity(belief.length), analysis);
    double logLikelihood = Vectors.logSumOfExps(analysis);
    if (!Double.isFinite(logLikelihood)) {
      throw new DivergenceException("no regime can give the observed values");
    }
    Vectors.rescale(analysis, 1, -logLikelihood);
    Moments before = moments(forecast);
    Moments after = moments(analysis);
    CrpsSums misses = cycle.verifier().measure(Rows.identity(belief.length), after.mean(), 1);
    return new Step<>(
        analysis,
        new Diagnosis(
            Diagnosis.whole(before, after),
            cycle.verifier().judge(after, misses),
            Innovations.of(observation.values(), observation.observationModel().expect(before)),
            observation.isEmpty() ? 0 : logLikelihood,
            null));
  }

  /** Over all the steps of a transition, by repeated squaring. */
  private static double[][] logChances(Transition transition) {
    double[][] chances = Rows.identity(transition.noise().size());
    if (transition.dynamics() instanceof MarkovChain chain) {
      double[][] power = chain.chances();
      for (int steps = transition.legs(); steps > 0; steps >>= 1) {
        chances = steps % 2 == 0 ? chances : Rows.product(chances, power);
        power = steps == 1 ? power : Rows.product(power, power);
      }
    }
    return Rows.each(chances, row -> Arrays.stream(row).map(Math::log).toArray());
  }

  private static double[] forecast(double[] logs, double[][] logChances) {
    double[] forecast = new double[logs.length];
    Arrays.setAll(
        forecast, j -> Vectors.logSumOfExps(Vectors.plus(logs, 1, Rows.column(logChances, j))));
    return forecast;
  }

  /** Entry i × n + j is the log-probability of regime i before, given regime j after. */
  @Override
  public double[] kernel(double[] before, Transition transition) {
    int n = before.length;
    double[][] logChances = logChances(transition);
    double[] forecast = forecast(before, logChances);
    double[] kernel = new double[n * n];
    Arrays.setAll(
        kernel,
        k ->
            forecast[k % n] == Double.NEGATIVE_INFINITY
                ? Double.NEGATIVE_INFINITY
                : before[k / n] + logChances[k / n][k % n] - forecast[k % n]);
    return kernel;
  }

  @Override
  public double kernelSize(int dimension) {
    return (double) dimension * dimension;
  }

  @Override
  public double[] back(double[] kernel, double[] after) {
    int n = after.length;
    double[] before = new double[n];
    Arrays.setAll(
        before,
        i ->
            Vectors.logSumOfExps(
                Vectors.plus(after, 1, Arrays.copyOfRange(kernel, i * n, (i + 1) * n))));
    return before;
  }

  @Override
  public Moments moments(double[] logs) {
    double[] chances = Arrays.stream(logs).map(log -> Math.min(1, Math.exp(log))).toArray();
    return new Moments(chances, Vectors.times(chances, Vectors.affine(chances, -1, 1)));
  }

  @Override
  public Blocks<double[][]> save(double[] belief) {
    return MemoryWorkspace.SERIAL.single(new double[][] {belief});
  }

  @Override
  public double[] restore(Blocks<double[][]> saved) {
    return saved.only()[0];
  }

  @Override
  public Likelihood likelihood() {
    return Likelihood.EXACT;
  }
}
