package org.spindrift.method.baseline;

import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.blocks.Workspace;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.Law;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.Cost;
import org.spindrift.method.Cycle;
import org.spindrift.method.Diagnosis;
import org.spindrift.method.Filter;
import org.spindrift.method.Innovations;
import org.spindrift.method.Problem;
import org.spindrift.observation.Observations;

/**
 * Each component takes its observed value, and otherwise keeps the one that it had.
 *
 * @param interpolation fills in the components that a cycle does not observe; null for persistence
 */
public record Baseline(@Nullable Interpolation interpolation) implements Filter<double[]> {
  @Override
  public Optional<String> refusal(Problem problem) {
    LinearMap view = problem.observationModel().matrix();
    return problem.observationModel().isLinear()
            && IntStream.range(0, view.rows()).anyMatch(row -> picksOne(view, row))
        ? Optional.empty()
        : Optional.of(
            "needs linear sensors with normal errors, and a value that sees a single component;"
                + " use type = free as a baseline");
  }

  private static boolean picksOne(LinearMap view, int row) {
    return view.start(row + 1) == view.start(row) + 1 && view.value(view.start(row)) != 0;
  }

  @Override
  public Cost cost(Problem problem) {
    double size = (double) problem.dimension() + problem.observationModel().size();
    return new Cost((interpolation == null ? 100 : 20_000) * size, 0, 64 * size, 1);
  }

  @Override
  public Likelihood likelihood() {
    return Likelihood.NONE;
  }

  @Override
  public double[] start(Law prior, Workspace workspace, Draws draws) {
    return prior.mean();
  }

  @Override
  public Step<double[]> assimilate(double[] belief, Cycle cycle) {
    Observations observation = cycle.observation();
    LinearMap view = observation.observationModel().matrix();
    double[] analysis = belief.clone();
    int[] counts = new int[belief.length];
    for (int row = 0; row < observation.size(); row++) {
      if (picksOne(view, row)) {
        int i = view.column(view.start(row));
        double value = observation.values()[row] / view.value(view.start(row));
        counts[i]++;
        analysis[i] = counts[i] == 1 ? value : analysis[i] + (value - analysis[i]) / counts[i];
      }
    }
    if (interpolation != null) {
      interpolation.fill(analysis, i -> counts[i] > 0);
    }
    return new Step<>(
        analysis,
        new Diagnosis(
            Diagnosis.whole(Moments.point(belief), Moments.point(analysis)),
            cycle.verifier().judgePoint(analysis),
            Innovations.of(observation.values(), Moments.point(view.apply(belief))),
            Double.NaN,
            null));
  }

  @Override
  public Blocks<double[][]> save(double[] belief) {
    return MemoryWorkspace.SERIAL.single(new double[][] {belief});
  }

  @Override
  public double[] restore(Blocks<double[][]> saved) {
    return saved.only()[0];
  }
}
