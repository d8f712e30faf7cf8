package org.spindrift.method.kalman;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.spindrift.Cli;
import org.spindrift.Duck;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.BackwardSmoother;
import org.spindrift.method.Cycle;
import org.spindrift.method.CycleOutcome;
import org.spindrift.method.Filter;
import org.spindrift.method.Lag;
import org.spindrift.method.kalman.DirectConditioning.Variable;
import org.spindrift.model.Bounds;

/** Compares filter, smoother and likelihood with the answers of {@link RandomLinearProblem}s. */
class DirectConditioningTest {
  /** The error allowed, as a share of the right standard deviation. */
  private static final double ACCURACY = 1e-6;

  /** The further error allowed, as a share of the largest forecast that the component has had. */
  private static final double ROUNDING = 1e-10;

  /**
   * Exact readings can make an answer hang on their last bits. The error may then be that of
   * readings which are off by this many units in the last place.
   */
  private static final int BACKWARD_ULPS = 16;

  @TempDir Path folder;

  /** The property "models" sets their number. The last three are the hardest of the first 1,500. */
  static LongStream manySeeds() {
    return LongStream.concat(
        LongStream.rangeClosed(1, Long.getLong("models", 100)), LongStream.of(293, 980, 1417));
  }

  static LongStream fewSeeds() {
    return LongStream.rangeClosed(-12, -1);
  }

  @ParameterizedTest
  @MethodSource("manySeeds")
  void theRecursionsGiveTheJointLaw(long seed) {
    RandomLinearProblem problem = new RandomLinearProblem(seed);
    List<CycleOutcome<?>> cycles =
        run(
            new BackwardSmoother<>(new KalmanSmoother(new KalmanFilter(1)), Lag.WHOLE_RECORD),
            problem);

    assertAnswers(
        problem,
        figures(cycles.stream().map(CycleOutcome::analysis)),
        figures(cycles.stream().flatMap(cycle -> cycle.smoothed().stream())),
        cycles.stream().mapToDouble(CycleOutcome::logLikelihood).sum());
    assertThat(figures(run(new KalmanFilter(1), problem).stream().map(CycleOutcome::analysis)))
        .as("smoothing leaves the filter's bits alone")
        .isEqualTo(figures(cycles.stream().map(CycleOutcome::analysis)));
  }

  @ParameterizedTest
  @MethodSource("fewSeeds")
  void aRunFromFilesGivesTheJointLaw(long seed) {
    RandomLinearProblem problem = new RandomLinearProblem(seed);
    Cli.write(folder.resolve("y.csv"), problem.table.toString());
    Duck result =
        Cli.run(Cli.write(folder.resolve("x.conf"), problem.experiment), folder.resolve("out"));

    String query =
        "select mean, variance from {states} where stage = '%s' order by cycle, component";
    assertAnswers(
        problem,
        result.numbers(query.formatted("analysis")),
        result.numbers(query.formatted("smoothed")),
        result.number("select log_likelihood from {summary}"));
  }

  private static <B> List<CycleOutcome<?>> run(Filter<B> filter, RandomLinearProblem problem) {
    Draws draws = Draws.of(1, 0, 0);
    List<CycleOutcome<?>> cycles = new ArrayList<>();
    B belief = filter.start(problem.prior, MemoryWorkspace.SERIAL, draws);
    for (Cycle.Input input : problem.inputs) {
      Cycle cycle =
          new Cycle(
              cycles.size() + 1, problem.inputs.size(), draws, Bounds.NONE, null, false, List::of);
      CycleOutcome<B> outcome = CycleOutcome.of(filter, belief, input, cycle);
      cycles.add(outcome);
      belief = outcome.belief();
    }
    return cycles;
  }

  /** The mean and the variance of each component of each cycle. */
  private static double[] figures(Stream<Moments> cycles) {
    return cycles
        .flatMap(
            each ->
                IntStream.range(0, each.mean().length)
                    .mapToObj(i -> new double[] {each.mean()[i], each.variance()[i]}))
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  private static void assertAnswers(
      RandomLinearProblem problem, double[] filtered, double[] smoothed, double logLikelihood) {
    String what = problem.experiment + problem.table;
    assertMoments(filtered, problem, each -> each.filtered, "analysis\n" + what);
    assertMoments(smoothed, problem, each -> each.smoothed, "smoothed\n" + what);
    assertThat(logLikelihood).as(what).isCloseTo(problem.law.logLikelihood(), within(1e-5));
  }

  private static void assertMoments(
      double[] found,
      RandomLinearProblem problem,
      Function<RandomLinearProblem, List<Variable>> stage,
      String what) {
    List<Variable> expected = stage.apply(problem);
    int n = problem.sizes.length;
    assertThat(found).as(what).hasSize(2 * expected.size());
    for (int k = 0; k < expected.size(); k++) {
      double mean = expected.get(k).mean();
      double deviation = expected.get(k).deviation();
      double allowed =
          ACCURACY * deviation + ROUNDING * problem.sizes[k % n] + DirectConditioning.NOTHING;
      double sensitivity =
          Math.abs(found[2 * k] - mean) <= allowed
              ? 0
              : Math.abs(stage.apply(problem.withLastBitsChanged()).get(k).mean() - mean);
      int index = k;
      Supplier<String> where =
          () -> "cycle %d, component %d, %s".formatted(index / n + 1, index % n, what);
      assertThat(found[2 * k])
          .as(where)
          .isCloseTo(mean, within(allowed + BACKWARD_ULPS * sensitivity));
      assertThat(Math.sqrt(found[2 * k + 1])).as(where).isCloseTo(deviation, within(allowed));
    }
  }
}
