package org.spindrift.run.learn;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.partitioningBy;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.experiment.Estimation.Variant;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.ForecastHorizon;
import org.spindrift.experiment.estimate.FreeParameter;
import org.spindrift.experiment.estimate.FreeParameter.Range;
import org.spindrift.experiment.estimate.FreeParameters;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.hmm.ForwardBackward;
import org.spindrift.model.Model;
import org.spindrift.model.Transition;
import org.spindrift.model.builtin.MarkovChain;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.Observations;
import org.spindrift.run.cycle.CycleData;

/**
 * EM for a hidden Markov chain (Baum et al. 1970; Rabiner 1989, equations 40b, 53 and 54).
 *
 * @param jumps the expected number of steps from each regime to each
 * @param emissions for each regime, rows of Σγ, Σγd and Σγd², with an entry for each of the
 *     sensors' values; γ is the regime's probability, and d the value less the regime's mean
 */
record BaumWelch(double logLikelihood, double[][] jumps, List<double[][]> emissions)
    implements SufficientStatistics {
  private static final int MAX_NEWTON_STEPS = 20;
  private static final double LEAST_GAIN = 1e-12;

  /** A cycle's observations, and the belief before each of its steps, the last step first. */
  private record Filtered(Deque<double[]> beforeSteps, Observations observations) {}

  static BaumWelch of(Variant variant, int trajectory) {
    Experiment experiment = variant.experiment();
    MarkovChain chain = (MarkovChain) experiment.problem().typical().dynamics();
    double[][] logTransition = Rows.each(chain.probabilities(), BaumWelch::logs);
    int n = chain.dimension();
    Deque<Filtered> cycles = new ArrayDeque<>();
    double[] belief = logs(experiment.prior().law().mean());
    double logLikelihood = 0;
    CycleData data =
        CycleData.start(
            experiment,
            trajectory,
            variant.ignored(),
            ForecastHorizon.NONE,
            MemoryWorkspace.SERIAL);
    while (data.cycle() < data.last()) {
      data = data.next();
      Filtered cycle = new Filtered(new ArrayDeque<>(1), data.observations());
      for (int step = 0; step < steps(data.transition()); step++) {
        cycle.beforeSteps.push(belief);
        belief = ForwardBackward.forecast(belief, logTransition);
      }
      cycle.observations.addLogDensity(Rows.identity(n), belief);
      double logDensity = Vectors.logSumOfExps(belief);
      Vectors.rescale(belief, 1, -logDensity);
      logLikelihood += logDensity;
      cycles.push(cycle);
    }
    ObservationModel sensors = experiment.observationModel();
    List<Moments> laws = emissionLaws(sensors, n);
    BaumWelch sums =
        new BaumWelch(
            logLikelihood,
            Rows.zeros(n, n),
            Stream.generate(() -> Rows.zeros(3, sensors.size())).limit(n).toList());
    for (Filtered cycle : cycles) {
      sums.addEmissions(belief, cycle.observations, laws);
      for (double[] before : cycle.beforeSteps) {
        double[] kernel = ForwardBackward.kernel(before, logTransition);
        for (int k = 0; k < kernel.length; k++) {
          sums.jumps[k / n][k % n] += Math.exp(kernel[k] + belief[k % n]);
        }
        belief = ForwardBackward.smooth(kernel, belief);
      }
    }
    return sums;
  }

  private static int steps(Transition transition) {
    return transition.dynamics() instanceof MarkovChain ? transition.subintervals() : 0;
  }

  private static double[] logs(double[] probabilities) {
    return Arrays.stream(probabilities).map(Math::log).toArray();
  }

  /** The mean and the variance of the sensors' values, in each regime. */
  private static List<Moments> emissionLaws(ObservationModel sensors, int regimes) {
    double[][] indicators = Rows.identity(regimes);
    return Stream.of(indicators)
        .map(weights -> sensors.momentsOver(indicators, weights, 1).total())
        .toList();
  }

  private void addEmissions(double[] logProbabilities, Observations batch, List<Moments> laws) {
    double[] values = batch.values();
    for (int regime = 0; regime < logProbabilities.length; regime++) {
      double probability = Math.exp(logProbabilities[regime]);
      double[][] sums = emissions.get(regime);
      for (int k = 0; k < values.length; k++) {
        int entry = batch.entries()[k];
        double mean = laws.get(regime).mean()[entry];
        double misfit = batch.model().angles().unwrap(k, values[k], mean) - mean;
        sums[0][entry] += probability;
        sums[1][entry] += probability * misfit;
        sums[2][entry] += probability * misfit * misfit;
      }
    }
  }

  @Override
  public SufficientStatistics plus(SufficientStatistics added) {
    BaumWelch other = (BaumWelch) added;
    return new BaumWelch(
        logLikelihood + other.logLikelihood,
        Rows.plus(jumps, other.jumps),
        IntStream.range(0, jumps.length)
            .mapToObj(k -> Rows.plus(emissions.get(k), other.emissions.get(k)))
            .toList());
  }

  @Override
  public List<FreeParameter> maximise(FreeParameters values, Model model, CandidateRuns runs) {
    Map<Boolean, List<FreeParameter>> isTransition =
        values.all().stream().collect(partitioningBy(key -> key.range() == Range.PROBABILITIES));
    return Stream.concat(
            requireNonNull(isTransition.get(true)).stream().map(this::maximiseTransition),
            maximiseEmissions(requireNonNull(isTransition.get(false)), runs).stream())
        .toList();
  }

  /** A row's entries that are not free share their jumps, and keep their proportions. */
  private FreeParameter maximiseTransition(FreeParameter key) {
    double[][] rows = Rows.each(key.value(), double[]::clone);
    for (int i = 0; i < rows.length; i++) {
      double all = Vectors.sum(jumps[i]);
      double fixedJumps = 0;
      double fixedProbability = 0;
      for (int j = 0; j < rows.length; j++) {
        fixedJumps += key.free()[i][j] ? 0 : jumps[i][j];
        fixedProbability += key.free()[i][j] ? 0 : rows[i][j];
      }
      for (int j = 0; j < rows.length && all > 0; j++) {
        double share = key.free()[i][j] ? jumps[i][j] : fixedJumps * rows[i][j] / fixedProbability;
        // A probability that underflows to 0 would have no coordinate.
        rows[i][j] = rows[i][j] == 0 ? 0 : Math.max(share / all, Double.MIN_NORMAL / Math.ulp(1.0));
      }
    }
    return key.with(rows);
  }

  /**
   * By Newton's method on the expected log-density, since a sensor may combine the emitted values
   * and add an error of its own.
   */
  private List<FreeParameter> maximiseEmissions(List<FreeParameter> keys, CandidateRuns runs) {
    if (keys.isEmpty()) {
      return keys;
    }
    Function<FreeParameters, Optional<List<Moments>>> laws =
        values ->
            runs.variant(values)
                .map(
                    variant -> emissionLaws(variant.experiment().observationModel(), jumps.length));
    FreeParameters start = new FreeParameters(keys);
    List<Moments> old = laws.apply(start).orElseThrow();
    ToDoubleFunction<FreeParameters> expected =
        values -> laws.apply(values).map(each -> expectedLogDensity(each, old)).orElse(Double.NaN);
    NewtonMaximiser newton =
        new NewtonMaximiser(all -> all.stream().mapToDouble(expected).toArray(), start, false);
    int steps = 1;
    while (newton.iterate() > LEAST_GAIN && steps < MAX_NEWTON_STEPS) {
      steps++;
    }
    return newton.best().all();
  }

  private double expectedLogDensity(List<Moments> laws, List<Moments> old) {
    double sum = 0;
    for (int regime = 0; regime < jumps.length; regime++) {
      double[][] sums = emissions.get(regime);
      for (int entry = 0; entry < sums[0].length; entry++) {
        double shift = laws.get(regime).mean()[entry] - old.get(regime).mean()[entry];
        double variance = laws.get(regime).variance()[entry];
        double squares = sums[2][entry] - shift * (2 * sums[1][entry] - shift * sums[0][entry]);
        sum -= (sums[0][entry] * Math.log(variance) + squares / variance) / 2;
      }
    }
    return sum;
  }
}
