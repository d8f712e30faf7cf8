package org.spindrift.method.variational;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.blocks.Workspace;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.Law;
import org.spindrift.math.statistics.Moments;
import org.spindrift.math.statistics.Normal;
import org.spindrift.method.Cost;
import org.spindrift.method.Cycle;
import org.spindrift.method.Diagnosis;
import org.spindrift.method.Extras;
import org.spindrift.method.Filter;
import org.spindrift.method.Innovations;
import org.spindrift.method.Problem;
import org.spindrift.method.Scores;
import org.spindrift.method.Stage;
import org.spindrift.model.Transition;
import org.spindrift.observation.Observations;

/**
 * 4D-Var, under a strong constraint if the model has no noise, and otherwise under a weak one. A
 * window ends after every {@code shift} cycles, and at the last.
 *
 * @param window the most cycles in a window
 * @param reuses whether a window fits all its observations, or only those that its background does
 *     not hold already
 */
public record FourDVar(
    int window, int shift, boolean reuses, Backgrounds background, IncrementalMinimiser minimiser)
    implements Filter<FourDVar.Belief> {

  /** The variance of a window's first state. */
  public interface Background extends Serializable {
    Covariance variance();

    /** The memory that it takes to work out. */
    default double doubles(int dimension) {
      return 0;
    }
  }

  /** What the next window starts from, and the forecast from the last one's end. */
  public static final class Belief {
    private final double[] start;
    private final double[] forecast;

    /** The noise that the last window found in the legs that the next one shares with it. */
    private final List<double[]> jumps;

    private Belief(double[] start, double[] forecast, List<double[]> jumps) {
      this.start = start;
      this.forecast = forecast;
      this.jumps = jumps;
    }
  }

  /** The backgrounds of the first window and of the rest. */
  public record Backgrounds(Background first, Background later) implements Serializable {}

  @Override
  public Optional<String> refusal(Problem problem) {
    if (!problem.model().bounds().isNone()) {
      return Optional.of("cannot keep to model.bounds; use an ensemble or particle method");
    }
    if (problem.observationModel().noise().isSingular()) {
      return Optional.of("needs a positive definite sensor variance; give every value some error");
    }
    return problem.unlessGaussian().or(problem::unlessDifferentiable);
  }

  @Override
  public Cost cost(Problem problem) {
    double n = problem.dimension();
    double cycles = Math.min(window, problem.cycles());
    Transition way = problem.typical();
    double states = way.legs() * (2.0 * way.stepsPerLeg() + 16);
    return new Cost(
        3000 * (way.withoutNoise().operations() + 20 * n) * cycles / Math.min(shift, cycles),
        0,
        8
            * (cycles * (states * (n + 4) + 8.0 * problem.observationModel().size())
                + 30 * n
                + background.later.doubles(problem.dimension())),
        1);
  }

  @Override
  public Belief start(Law prior, Workspace workspace, Draws draws) {
    return new Belief(prior.mean(), prior.mean(), List.of());
  }

  @Override
  public Step<Belief> assimilate(Belief belief, Cycle cycle) {
    double[] forecast = belief.forecast.clone();
    cycle
        .transition()
        .withoutNoise()
        .advance(forecast, cycle.draws().stream(Draws.Purpose.MODEL_NOISE, 0));
    Observations observation = cycle.observation();
    Innovations innovations =
        Innovations.of(
            observation.values(), Moments.point(observation.gaussian().predict(forecast)));
    Cycle.Place place = cycle.place();
    if (place.isBeyond() || (place.number() % shift != 0 && !place.isLast())) {
      return new Step<>(
          new Belief(belief.start, forecast, belief.jumps),
          new Diagnosis(
              Diagnosis.whole(Moments.point(forecast), Moments.NONE),
              Scores.NONE,
              innovations,
              Double.NaN,
              null));
    }
    List<Stage> stages = place.unsmoothed().get();
    int fresh = (place.number() - 1) % shift + 1;
    Background variance = fresh == place.number() ? background.first : background.later;
    AssimilationWindow posed =
        new AssimilationWindow(
            new Normal(belief.start, variance.variance()),
            reuses ? List.of() : belief.jumps,
            stages,
            reuses ? 0 : stages.size() - fresh);
    IncrementalMinimiser.Outcome outcome = minimiser.minimise(posed);
    WindowTrajectory best = outcome.best();
    int left = place.isLast() ? stages.size() : Math.max(0, stages.size() - (window - shift));
    double[] analysis = best.state(posed.end(stages.size()));
    return new Step<>(
        new Belief(
            best.state(posed.end(left)),
            analysis,
            IntStream.range(posed.end(left) + 1, posed.nodes().size())
                .mapToObj(best::jump)
                .toList()),
        new Diagnosis(
            Diagnosis.whole(Moments.point(forecast), Moments.point(analysis)),
            cycle.verifier().judgePoint(analysis),
            innovations,
            Double.NaN,
            null,
            new Extras(
                IntStream.rangeClosed(1, left)
                    .mapToObj(k -> Moments.point(best.state(posed.end(k))))
                    .toList(),
                null,
                null,
                outcome.descent(),
                Moments.NONE)));
  }

  @Override
  public Blocks<double[][]> save(Belief belief) {
    return MemoryWorkspace.SERIAL.single(
        Rows.stack(
            new double[][] {belief.start, belief.forecast}, belief.jumps.toArray(double[][]::new)));
  }

  @Override
  public Belief restore(Blocks<double[][]> saved) {
    double[][] rows = saved.only();
    return new Belief(rows[0], rows[1], Arrays.asList(rows).subList(2, rows.length));
  }

  @Override
  public Likelihood likelihood() {
    return Likelihood.NONE;
  }

  @Override
  public boolean smooths() {
    return true;
  }
}
