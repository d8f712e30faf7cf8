package org.spindrift.run.cycle;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.blocks.Workspace;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.ForecastHorizon;
import org.spindrift.math.DivergenceException;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.Moments;
import org.spindrift.math.statistics.Normal;
import org.spindrift.method.Cycle;
import org.spindrift.method.Filter;
import org.spindrift.method.Problem;
import org.spindrift.method.Stage;
import org.spindrift.model.ModelException;
import org.spindrift.model.external.UserCode;
import org.spindrift.observation.Sensor;

/** The one loop that owns time and the truth, for any method. */
public final class CycleLoop<B> {
  /** A truth and values that every task can be sent whole. */
  private static final int FEW_NUMBERS = 1 << 15;

  /** A few milliseconds of work. */
  private static final double FEW_OPERATIONS = 1e7;

  private final Filter<B> filter;
  private final Workspace workspace;
  private final boolean isGated;
  private B belief;
  private CycleData feed;

  /** The last cycle that has been smoothed. */
  private CycleData trail;

  /** A loop between two cycles, as rows. A twin's truths are this cycle's and the trail's. */
  public record State(
      int cycle, int smoothed, Blocks<double[][]> belief, @Nullable Blocks<double[][]> truths) {}

  /**
   * @param from null to begin with the prior
   * @param gates whether the sensors' gates act
   */
  public CycleLoop(
      Experiment experiment,
      Filter<B> filter,
      int trajectory,
      ForecastHorizon horizon,
      boolean gates,
      Workspace workspace,
      @Nullable State from) {

    this.filter = filter;
    this.workspace = workspace;
    isGated = gates && experiment.sensors().stream().anyMatch(each -> Double.isFinite(each.gate()));
    feed =
        CycleData.start(experiment, trajectory, horizon, sceneSpace(experiment, filter, workspace));
    trail = CycleData.start(experiment, trajectory, ForecastHorizon.NONE, MemoryWorkspace.SERIAL);
    if (from == null) {
      belief = filter.start(experiment.prior().law(), workspace, draws(0));
      return;
    }
    belief = filter.restore(from.belief);
    feed = feed.at(from.cycle, () -> requireNonNull(from.truths).map((index, rows) -> rows[0]));
    if (from.smoothed > 0) {
      trail =
          trail.at(
              from.smoothed,
              () ->
                  MemoryWorkspace.SERIAL.single(
                      requireNonNull(from.truths).map((index, rows) -> rows[1]).only()));
    }
  }

  /**
   * Where the truth and the values of a run live. Beside a method's tiles they cost each cycle a
   * stage of Spark's, so they stay here if they take much less than that. Nothing tells how long a
   * user's own model takes.
   */
  public static Workspace sceneSpace(Experiment experiment, Filter<?> filter, Workspace workspace) {
    if (!filter.isTiled()) {
      return MemoryWorkspace.SERIAL;
    }
    Problem problem = experiment.trueProblem();
    boolean isLight = problem.dimension() + problem.observationModel().size() <= FEW_NUMBERS;
    if (experiment.isTwin()) {
      isLight &=
          problem.typical().operations() <= FEW_OPERATIONS
              && UserCode.behind(problem.typical().dynamics()).isEmpty();
    }
    return isLight ? MemoryWorkspace.SERIAL : workspace;
  }

  /** The last cycle that was completed. */
  public int cycle() {
    return feed.cycle();
  }

  public boolean isOver() {
    return feed.cycle() >= feed.last();
  }

  public State state() {
    Blocks<double[]> truths = feed.truths();
    double[] behind = trail.cycle() == 0 ? new double[0] : trail.truth();
    return new State(
        feed.cycle(),
        trail.cycle(),
        filter.save(belief),
        truths == null ? null : truths.map((index, truth) -> new double[][] {truth, behind}));
  }

  /** Runs one cycle, and after the last one the forecast. May throw {@link DivergenceException}. */
  public void step(CycleListener witness) {
    if (isGated || witness.wantsMembers(cycle() + 1)) {
      workspace.holding(() -> advance(witness));
    } else {
      advance(witness);
    }
  }

  private void advance(CycleListener witness) {
    int number = cycle() + 1;
    try {
      complete(nextFeed(), witness);
    } catch (RuntimeException e) {
      throw placed(e, number);
    }
  }

  private CycleData nextFeed() {
    try {
      return feed.next();
    } catch (ModelException e) {
      throw e.about("the truth");
    }
  }

  /** Gives the failure of a user's model its cycle, whether it arose here or in a Spark task. */
  private static RuntimeException placed(RuntimeException thrown, int cycle) {
    return ModelException.among(thrown)
        .map(failure -> failure.inCycle(cycle))
        .map(
            failure ->
                failure.isDivergence() ? new DivergenceException(failure.getMessage()) : failure)
        .orElse(thrown);
  }

  private void complete(CycleData next, CycleListener witness) {
    BitSet rejected = new BitSet(0);
    Filter.Step<B> step;
    try {
      step =
          isGated
              ? throughGates(next, rejected)
              : witness.wantsMembers(next.cycle())
                  ? assimilate(next, rejected)
                  : filter.consume(belief, cycle(next, rejected));
      requireFinite(step);
    } catch (DivergenceException e) {
      double[] truth = next.truth();
      throw Double.isFinite(Vectors.dot(truth, truth))
          ? e
          : new DivergenceException("the true trajectory is not finite; try a smaller model.dt");
    }
    witness.analysed(next, step.diagnosis(), rejected);
    for (Moments smoothed : step.diagnosis().extras().smoothed()) {
      trail = trail.next();
      witness.smoothed(trail, smoothed);
    }
    belief = step.belief();
    feed = next;
    if (isOver()) {
      predict(witness);
    }
  }

  private static void requireFinite(Filter.Step<?> step) {
    if (!step.diagnosis().scores().isFinite()) {
      throw new DivergenceException("the estimate is not finite");
    }
  }

  private void predict(CycleListener witness) {
    B ahead = belief;
    CycleData later = feed;
    for (int k = 0; k < feed.horizon().cycles(); k++) {
      later = later.next();
      try {
        Filter.Step<B> step = filter.assimilate(ahead, cycle(later, everything()));
        requireFinite(step);
        witness.predicted(later, step.diagnosis());
        ahead = step.belief();
      } catch (DivergenceException e) {
        // The run itself was sound, so its scores stand, and the forecast ends here.
        return;
      }
    }
  }

  private BitSet everything() {
    BitSet all = new BitSet();
    all.set(0, feed.experiment().observationModel().size());
    return all;
  }

  /**
   * Only an analysis tells its forecast, so a cycle that has an outlier is done again without it.
   */
  private Filter.Step<B> throughGates(CycleData next, BitSet rejected) {
    Filter.Step<B> first;
    boolean isBlind = false;
    try {
      first = assimilate(next, rejected);
    } catch (DivergenceException e) {
      isBlind = true;
      first = assimilate(next, everything());
    }
    Moments expected = next.observationModel().expect(first.diagnosis().gather().forecast());
    double[] values = next.usable();
    for (Sensor instrument : next.experiment().sensors()) {
      for (int i = instrument.first(); i < instrument.end(); i++) {
        double miss = Math.abs(values[i] - expected.mean()[i]);
        rejected.set(i, miss > instrument.gate() * Math.sqrt(expected.variance()[i]));
      }
    }
    rejected.andNot(filter.ignored());
    return rejected.isEmpty() && !isBlind ? first : assimilate(next, rejected);
  }

  private Filter.Step<B> assimilate(CycleData next, BitSet hidden) {
    return filter.assimilate(belief, cycle(next, hidden));
  }

  private Cycle cycle(CycleData next, BitSet hidden) {
    BitSet unseen = (BitSet) filter.ignored().clone();
    unseen.or(hidden);
    CycleData.Shown shown = next.show(unseen);
    Experiment experiment = next.experiment();
    int number = next.cycle();
    boolean opens = number == 1 && experiment.schedule().gap(1) == 0;
    return new Cycle(
        next.transition(),
        shown.observationModel(),
        shown.scene(),
        draws(number),
        opens && experiment.prior().law() instanceof Normal prior ? prior : null,
        new Cycle.Place(number, next.last(), () -> unsmoothed(number)));
  }

  private List<Stage> unsmoothed(int upTo) {
    List<Stage> stages = new ArrayList<>();
    for (CycleData again = trail; again.cycle() < upTo; ) {
      again = again.next();
      stages.add(again.stage(filter.ignored()));
    }
    return stages;
  }

  private Draws draws(int cycle) {
    return Draws.of(feed.experiment().seed(), feed.trajectory(), cycle);
  }
}
