package org.spindrift.method.kalman;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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

  @TempDir Path folder;

  static LongStream manySeeds() {
    return LongStream.rangeClosed(1, Long.getLong("models", 1500));
  }

  static LongStream fewSeeds() {
    return LongStream.rangeClosed(-25, -1);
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
    assertMoments(filtered, problem.filtered, problem.sizes, "analysis\n" + what);
    assertMoments(smoothed, problem.smoothed, problem.sizes, "smoothed\n" + what);
    assertThat(logLikelihood).as(what).isCloseTo(problem.law.logLikelihood(), within(1e-5));
  }

  private static void assertMoments(
      double[] found, List<Variable> expected, double[] sizes, String what) {
    assertThat(found).as(what).hasSize(2 * expected.size());
    for (int k = 0; k < expected.size(); k++) {
      double deviation = expected.get(k).deviation();
      assertThat(new double[] {found[2 * k], Math.sqrt(found[2 * k + 1])})
          .as("cycle %d, component %d, %s", k / sizes.length + 1, k % sizes.length, what)
          .containsExactly(
              new double[] {expected.get(k).mean(), deviation},
              within(
                  ACCURACY * deviation
                      + ROUNDING * sizes[k % sizes.length]
                      + DirectConditioning.NOTHING));
    }
  }
}
