package org.spindrift.method;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.blocks.Workspace;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.Law;
import org.spindrift.math.statistics.Moments;
import org.spindrift.model.Transition;
import org.spindrift.observation.Observations;
import org.spindrift.settings.Section;

/**
 * Filters forward, keeping each transition's backward kernel, and then carries the last belief back
 * through them. Around the Kalman filter this is the smoother of Rauch, Tung and Striebel (1965),
 * and around a Markov chain's filter it is the forward-backward algorithm (Rabiner 1989).
 */
public record BackwardSmoother<B>(BackwardKernelFilter<B> filter, Lag lag)
    implements Filter<BackwardSmoother.Belief<B>> {

  /**
   * The filter's belief, and the kernels of the past.
   *
   * @param newest makes the kernel of the last forecast, which may depend on the analysis after it
   */
  public record Belief<B>(
      B filtered, @Nullable Function<B, double[]> newest, @Nullable Kernels earlier) {
    Belief(B filtered, @Nullable Kernels all) {
      this(filtered, null, all);
    }

    @Nullable Kernels kernels() {
      return newest == null ? earlier : new Kernels(newest.apply(filtered), earlier);
    }
  }

  /** A list, newest first, that grows without being copied. */
  public record Kernels(double[] newest, @Nullable Kernels earlier) {}

  /** A smoother around the filter, if the method's keys ask for one. */
  public static <B> Optional<Filter<?>> read(
      Section method, MethodContext context, BackwardKernelFilter<B> filter) {
    Lag lag = Lag.read(method, context, Lag.WHOLE_RECORD);
    return lag.equals(Lag.NONE)
        ? Optional.empty()
        : Optional.of(new BackwardSmoother<>(filter, lag));
  }

  @Override
  public Belief<B> start(Law prior, Workspace workspace, Draws draws) {
    return new Belief<>(filter.start(prior, workspace, draws), null);
  }

  @Override
  public Belief<B> forecast(Belief<B> belief, Transition transition, Cycle cycle) {
    B before = belief.filtered;
    B forecast = filter.forecast(before, transition, cycle);
    return cycle.number() == 1 || cycle.isPastEnd()
        ? new Belief<>(forecast, null)
        : new Belief<>(
            forecast, after -> filter.kernel(before, transition, after), belief.kernels());
  }

  @Override
  public Moments predict(Belief<B> belief, Observations observations) {
    return filter.predict(belief.filtered, observations);
  }

  @Override
  public Analysis<Belief<B>> analyse(Belief<B> forecast, Observations observations, Cycle cycle) {
    Analysis<B> analysis = filter.analyse(forecast.filtered, observations, cycle);
    Belief<B> belief = new Belief<>(analysis.belief(), forecast.newest, forecast.earlier);
    int finished = lag.finished(cycle);
    if (finished == 0) {
      return new Analysis<>(belief, analysis.diagnostics(), List.of());
    }
    List<double[]> kernels = toList(belief.kernels());
    int youngest = kernels.size() + 1 - finished;
    List<Belief<B>> smoothed = new ArrayList<>(finished);
    if (youngest == 0) {
      smoothed.add(new Belief<>(belief.filtered, null));
    }
    for (B state : filter.smooth(belief.filtered, kernels, Math.max(1, youngest), cycle.bounds())) {
      smoothed.add(new Belief<>(state, null));
    }
    Collections.reverse(smoothed);
    Kernels left = cycle.isLast() ? null : fromList(kernels.subList(0, kernels.size() - 1));
    return new Analysis<>(new Belief<>(belief.filtered, left), analysis.diagnostics(), smoothed);
  }

  @Override
  public Estimate estimate(Belief<B> belief) {
    return filter.estimate(belief.filtered);
  }

  private static List<double[]> toList(@Nullable Kernels all) {
    List<double[]> kernels = new ArrayList<>();
    for (Kernels rest = all; rest != null; rest = rest.earlier) {
      kernels.add(rest.newest);
    }
    return kernels;
  }

  private static @Nullable Kernels fromList(List<double[]> kernels) {
    Kernels all = null;
    for (int age = kernels.size() - 1; age >= 0; age--) {
      all = new Kernels(kernels.get(age), all);
    }
    return all;
  }

  /** The filter's block, and then one of kernels. */
  @Override
  public Blocks<double[][]> save(Belief<B> belief) {
    double[][] own = filter.save(belief.filtered).only();
    double[][] kernels = toList(belief.kernels()).toArray(double[][]::new);
    return MemoryWorkspace.SERIAL.create(2, index -> index == 0 ? own : kernels);
  }

  @Override
  public Belief<B> restore(Blocks<double[][]> saved, int dimension) {
    List<double[][]> blocks = saved.collect();
    return new Belief<>(
        filter.restore(MemoryWorkspace.SERIAL.single(blocks.get(0)), dimension),
        fromList(Arrays.asList(blocks.get(1))));
  }

  @Override
  public Optional<String> refusal(Problem problem) {
    return filter.refusal(problem);
  }

  @Override
  public Cost cost(Problem problem) {
    Cost cost = filter.cost(problem);
    int held = lag.held(problem.cycles());
    double passes = lag.equals(Lag.WHOLE_RECORD) ? 3 : 2 + held;
    // A kernel for each past cycle, and a smoothed belief of up to half its size.
    double bytes = 8 * (1.5 * filter.kernelSize(problem.dimension()) + 32);
    return new Cost(passes * cost.operations(), 0, cost.fixedBytes() + held * bytes, 1);
  }

  @Override
  public Likelihood likelihood() {
    return filter.likelihood();
  }

  @Override
  public boolean takesErrorsAsNormal() {
    return filter.takesErrorsAsNormal();
  }

  @Override
  public boolean smooths() {
    return true;
  }
}
