package org.spindrift.method;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.blocks.Workspace;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.Law;
import org.spindrift.math.statistics.Moments;

/**
 * Filters forward, keeping each transition's kernel, and then carries the last belief back through
 * them. Around the Kalman filter this is the Rauch-Tung-Striebel smoother, and around a Markov
 * chain's it is the forward-backward algorithm.
 */
public record BackwardSmoother<B>(BackwardKernelFilter<B> filter, Lag lag)
    implements Filter<BackwardSmoother.Belief<B>> {
  /** The filter's belief, and the kernels of the past, newest first. */
  public static final class Belief<B> {
    private final B now;
    private final @Nullable Link past;

    private Belief(B now, @Nullable Link past) {
      this.now = now;
      this.past = past;
    }
  }

  private record Link(double[] kernel, @Nullable Link earlier) {}

  @Override
  public Optional<String> refusal(Problem problem) {
    return filter.refusal(problem);
  }

  @Override
  public Cost cost(Problem problem) {
    Cost cost = filter.cost(problem);
    int held = lag.held(problem.cycles());
    double passes = lag.equals(Lag.WHOLE_RECORD) ? 3 : 2 + held;
    double bytes = 8 * (filter.kernelSize(problem.dimension()) + 2.0 * problem.dimension() + 16);
    return new Cost(passes * cost.operations(), 0, cost.fixedBytes() + held * bytes, 1);
  }

  @Override
  public Belief<B> start(Law prior, Workspace workspace, Draws draws) {
    return new Belief<>(filter.start(prior, workspace, draws), null);
  }

  @Override
  public Step<Belief<B>> assimilate(Belief<B> belief, Cycle cycle) {
    Step<B> step = filter.assimilate(belief.now, cycle);
    Cycle.Place place = cycle.place();
    Link past =
        place.number() == 1 || place.isBeyond()
            ? null
            : new Link(filter.kernel(belief.now, cycle.transition()), belief.past);
    int ripe = lag.ripe(place);
    if (ripe == 0) {
      return new Step<>(new Belief<>(step.belief(), past), step.diagnosis());
    }
    List<double[]> kernels = kernels(past);
    Moments[] smoothed = new Moments[ripe];
    B state = step.belief();
    for (int age = 0; age <= kernels.size(); age++) {
      state = age == 0 ? state : filter.back(kernels.get(age - 1), state);
      if (kernels.size() - age < ripe) {
        Moments moments = filter.moments(state);
        cycle.transition().bounds().clip(moments.mean());
        smoothed[kernels.size() - age] = moments;
      }
    }
    return new Step<>(
        new Belief<>(
            step.belief(), place.isLast() ? null : linked(kernels.subList(0, kernels.size() - 1))),
        step.diagnosis().with(Extras.of(Arrays.asList(smoothed), null)));
  }

  private static List<double[]> kernels(@Nullable Link newest) {
    List<double[]> kernels = new ArrayList<>();
    for (Link link = newest; link != null; link = link.earlier) {
      kernels.add(link.kernel);
    }
    return kernels;
  }

  private static @Nullable Link linked(List<double[]> kernels) {
    Link link = null;
    for (int age = kernels.size() - 1; age >= 0; age--) {
      link = new Link(kernels.get(age), link);
    }
    return link;
  }

  /** The filter's block, and then one of kernels. */
  @Override
  public Blocks<double[][]> save(Belief<B> belief) {
    double[][] own = filter.save(belief.now).only();
    double[][] kernels = kernels(belief.past).toArray(double[][]::new);
    return MemoryWorkspace.SERIAL.create(2, index -> index == 0 ? own : kernels);
  }

  @Override
  public Belief<B> restore(Blocks<double[][]> saved) {
    List<double[][]> blocks = saved.collect();
    return new Belief<>(
        filter.restore(MemoryWorkspace.SERIAL.single(blocks.get(0))),
        linked(Arrays.asList(blocks.get(1))));
  }

  @Override
  public Likelihood likelihood() {
    return filter.likelihood();
  }

  @Override
  public boolean smooths() {
    return true;
  }

  @Override
  public Filter<?> unsmoothed() {
    return filter;
  }
}
