package org.spindrift.method.baseline;

import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.blocks.Workspace;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.Law;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.Analysis;
import org.spindrift.method.ComponentEstimate;
import org.spindrift.method.Cost;
import org.spindrift.method.Cycle;
import org.spindrift.method.Diagnostics;
import org.spindrift.method.Estimate;
import org.spindrift.method.Filter;
import org.spindrift.method.Innovations;
import org.spindrift.method.MethodContext;
import org.spindrift.method.Problem;
import org.spindrift.model.Transition;
import org.spindrift.observation.Angles;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.Observations;
import org.spindrift.settings.Kind;

/** The baseline in which each component takes its observed value, and keeps it until the next. */
public class Persistence implements Filter<double[]> {
  public static final Kind<MethodContext, Filter<?>> KIND =
      new Kind<>(
          "persistence",
          "a baseline: each component keeps its last observed value",
          List.of(),
          (method, context) -> new Persistence());

  @Override
  public double[] start(Law prior, Workspace workspace, Draws draws) {
    return prior.mean();
  }

  @Override
  public double[] forecast(double[] belief, Transition transition, Cycle cycle) {
    double[] state = belief.clone();
    transition.bounds().clip(state);
    return state;
  }

  @Override
  public Moments predict(double[] belief, Observations observations) {
    return Moments.point(observations.gaussian().predict(belief));
  }

  /** A component with several values takes their mean. Values of several components are unused. */
  @Override
  public Analysis<double[]> analyse(double[] forecast, Observations observations, Cycle cycle) {
    LinearMap matrix = observations.model().matrix();
    double[] values = observations.values();
    double[] analysis = forecast.clone();
    int[] counts = new int[forecast.length];
    Angles angles = observations.model().angles();
    double[] periods = new double[forecast.length];
    for (int row = 0; row < values.length; row++) {
      if (readsOne(matrix, row)) {
        int i = matrix.column(matrix.start(row));
        double factor = matrix.value(matrix.start(row));
        double last = counts[i] == 0 ? values[row] : factor * analysis[i];
        double value = angles.unwrap(row, values[row], last) / factor;
        periods[i] = angles.period(row) / Math.abs(factor);
        counts[i]++;
        analysis[i] = counts[i] == 1 ? value : analysis[i] + (value - analysis[i]) / counts[i];
      }
    }
    fillGaps(analysis, i -> counts[i] > 0, periods);
    cycle.bounds().clip(analysis);
    Innovations misfit = Innovations.of(observations, predict(forecast, observations));
    return new Analysis<>(analysis, new Diagnostics(Moments.point(forecast), misfit, Double.NaN));
  }

  /**
   * May write the components that this cycle does not observe. An observed one has a period if it
   * is an angle, and otherwise 0.
   */
  void fillGaps(double[] state, IntPredicate isObserved, double[] periods) {}

  private static boolean readsOne(LinearMap matrix, int row) {
    return matrix.start(row + 1) == matrix.start(row) + 1 && matrix.value(matrix.start(row)) != 0;
  }

  @Override
  public Estimate estimate(double[] belief) {
    return ComponentEstimate.of(ComponentEstimate.Form.POINT, Moments.point(belief));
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
  public Optional<String> refusal(Problem problem) {
    LinearMap matrix = problem.observationModel().matrix();
    return problem.observationModel().asNormal().filter(ObservationModel::isLinear).isPresent()
            && IntStream.range(0, matrix.rows()).anyMatch(row -> readsOne(matrix, row))
        ? Optional.empty()
        : Optional.of(
            "needs linear sensors, and a value that sees a single component;"
                + " use type = free as a baseline");
  }

  @Override
  public Cost cost(Problem problem) {
    double size = (double) problem.dimension() + problem.observationModel().size();
    return new Cost(100 * size, 0, 64 * size, 1);
  }

  @Override
  public Likelihood likelihood() {
    return Likelihood.NONE;
  }

  @Override
  public boolean takesAnyOperator() {
    return false;
  }
}
