package org.spindrift.run.cycle;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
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
import org.spindrift.method.Analysis;
import org.spindrift.method.ComponentEstimate;
import org.spindrift.method.ComponentMoments;
import org.spindrift.method.Cycle;
import org.spindrift.method.Diagnostics;
import org.spindrift.method.Estimate;
import org.spindrift.method.Filter;
import org.spindrift.method.MemberEstimate;
import org.spindrift.method.Problem;
import org.spindrift.model.ModelException;
import org.spindrift.model.external.UserCode;
import org.spindrift.observation.Observations;
import org.spindrift.observation.QualityControl;
import org.spindrift.run.score.Scorer;
import org.spindrift.run.score.Scores;

/** The one loop over cycles, for any method. It owns time and the truth. */
public final class CycleLoop<B> {
  /** The most numbers in a truth and its values that are sent whole to every task. */
  private static final int FEW_NUMBERS = 1 << 15;

  /** A few milliseconds of work. */
  private static final double FEW_OPERATIONS = 1e7;

  private static final Estimate NO_ESTIMATE =
      ComponentEstimate.of(ComponentEstimate.Form.POINT, Moments.NONE);

  private final Filter<B> filter;
  private final QualityControl qualityControl;
  private final ForecastHorizon horizon;
  private final Workspace workspace;
  private B belief;

  /** The last cycle that was completed, and the last that was smoothed. */
  private CycleData done;

  private CycleData smoothed;

  /** A loop between two cycles, as rows. A twin's truths are those of the two cycles. */
  public record State(
      int cycle, int smoothed, Blocks<double[][]> belief, @Nullable Blocks<double[][]> truths) {}

  private record Outcome<B>(Analysis<B> analysis, CycleResult result) {}

  /**
   * Begins with the prior, or goes on {@code from} a checkpoint.
   *
   * @param ignored the entries of the sensors that the method does not use
   */
  public CycleLoop(
      Experiment experiment,
      Filter<B> filter,
      BitSet ignored,
      int trajectory,
      ForecastHorizon horizon,
      Workspace workspace,
      @Nullable State from) {
    this.filter = filter;
    this.horizon = horizon;
    this.workspace = workspace;
    qualityControl = new QualityControl(experiment.sensors());
    done =
        CycleData.start(
            experiment,
            trajectory,
            ignored,
            horizon,
            truthWorkspace(experiment, filter, workspace));
    smoothed =
        CycleData.start(
            experiment, trajectory, ignored, ForecastHorizon.NONE, MemoryWorkspace.SERIAL);
    if (from == null) {
      belief =
          filter.start(
              experiment.prior().law(), workspace, Draws.of(experiment.seed(), trajectory, 0));
      return;
    }
    belief = filter.restore(from.belief, experiment.dimension());
    done = done.at(from.cycle, () -> requireNonNull(from.truths).map((index, rows) -> rows[0]));
    if (from.smoothed > 0) {
      smoothed =
          smoothed.at(
              from.smoothed,
              () ->
                  MemoryWorkspace.SERIAL.single(
                      requireNonNull(from.truths).map((index, rows) -> rows[1]).only()));
    }
  }

  /**
   * Where the truth and the values of a run live. Beside a method's tiles they cost each cycle a
   * Spark stage, so they stay in this JVM if they take much less time than that. A user's own model
   * may take any time.
   */
  public static Workspace truthWorkspace(
      Experiment experiment, Filter<?> filter, Workspace workspace) {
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
    return done.cycle();
  }

  public boolean isOver() {
    return done.cycle() >= done.last();
  }

  public State state() {
    Blocks<double[]> truth = done.truthBlock();
    double[] behind = smoothed.cycle() == 0 ? new double[0] : smoothed.truth();
    return new State(
        done.cycle(),
        smoothed.cycle(),
        filter.save(belief),
        truth == null ? null : truth.map((index, state) -> new double[][] {state, behind}));
  }

  /** Runs one cycle, and after the last one the forecast. May throw {@link DivergenceException}. */
  public void step(CycleListener listener) {
    int number = cycle() + 1;
    try {
      CycleData data = done.next();
      if (qualityControl.hasGates() || listener.readsForecast(data) || data.hasRemoteTruth()) {
        workspace.retainingCaches(() -> complete(data, listener));
      } else {
        complete(data, listener);
      }
    } catch (RuntimeException e) {
      throw inCycle(e, number);
    }
  }

  /** The assimilation cycle itself. */
  private Outcome<B> assimilate(
      B last, CycleData data, Cycle cycle, Consumer<BeliefView<B>> forecastReader) {
    Observations observations = data.observations();
    B forecast = filter.forecast(last, data.transition(), cycle);
    forecastReader.accept(new BeliefView<>(filter, forecast));
    QualityControl.Screened screened =
        qualityControl.screen(observations, gated -> filter.predict(forecast, gated));
    Analysis<B> analysis = filter.analyse(forecast, screened.accepted(), cycle);
    BeliefView<B> view = analysis.isDeferred() ? null : new BeliefView<>(filter, analysis.belief());
    Estimate estimate = view == null ? NO_ESTIMATE : view.estimate();
    Scores scores = view == null ? Scores.NONE : score(estimate, data);
    Diagnostics diagnostics = analysis.diagnostics().get();
    if (!scores.isFinite()) {
      throw new DivergenceException("the estimate is not finite");
    }
    return new Outcome<>(
        analysis, new CycleResult(view, estimate, scores, diagnostics, screened.rejected()));
  }

  private static Scores score(Estimate estimate, CycleData data) {
    int dimension = data.experiment().dimension();
    if (estimate instanceof MemberEstimate members) {
      return Scorer.score(members, data.truth(), dimension);
    }
    ComponentEstimate components = (ComponentEstimate) estimate;
    ComponentEstimate.Form form = components.form();
    return data.withTruth(
            components.parts(), (i, parts, truth) -> Scorer.score(form, parts, truth, dimension))
        .reduce((i, scores) -> scores, Scores::plus);
  }

  private void complete(CycleData data, CycleListener listener) {
    boolean isRead = listener.readsForecast(data);
    Outcome<B> outcome;
    try {
      outcome =
          assimilate(
              belief,
              data,
              cycle(data, !isRead && !qualityControl.hasGates()),
              forecast -> {
                if (isRead) {
                  listener.forecast(data, forecast);
                }
              });
    } catch (DivergenceException e) {
      double[] truth = data.truth();
      throw Double.isFinite(Vectors.dot(truth, truth))
          ? e
          : new DivergenceException("the true trajectory is not finite; try a smaller model.dt");
    }
    listener.analysed(data, outcome.result);
    for (B earlier : outcome.analysis.smoothed()) {
      smoothed = smoothed.next();
      listener.smoothed(smoothed, new BeliefView<>(filter, earlier));
    }
    belief = outcome.analysis.belief();
    done = data;
    if (isOver()) {
      extrapolate(listener);
    }
  }

  /** Cycles without observations, from a copy of the last belief. */
  private void extrapolate(CycleListener listener) {
    B ahead = belief;
    CycleData data = done;
    for (int k = 0; k < horizon.cycles(); k++) {
      data = data.next();
      try {
        Outcome<B> outcome = assimilate(ahead, data, cycle(data, false), forecast -> {});
        listener.extrapolated(
            data, ComponentMoments.gather(outcome.result.diagnostics().forecast()));
        ahead = outcome.analysis.belief();
      } catch (DivergenceException e) {
        // The run itself was sound, so its scores stand, and the forecast ends here.
        return;
      }
    }
  }

  private Cycle cycle(CycleData data, boolean mayOverwrite) {
    Experiment experiment = data.experiment();
    int number = data.cycle();
    boolean isAtPrior = number == 1 && experiment.schedule().gap(1) == 0;
    return new Cycle(
        number,
        data.last(),
        Draws.of(experiment.seed(), data.trajectory(), number),
        data.transition().bounds(),
        isAtPrior && experiment.prior().law() instanceof Normal prior ? prior : null,
        mayOverwrite,
        () -> window(number));
  }

  private List<Cycle.Input> window(int upTo) {
    List<Cycle.Input> inputs = new ArrayList<>();
    for (CycleData data = smoothed; data.cycle() < upTo; ) {
      data = data.next();
      inputs.add(data.input());
    }
    return inputs;
  }

  /** Gives the failure of a user's model its cycle, whether it arose here or in a Spark task. */
  private static RuntimeException inCycle(RuntimeException thrown, int cycle) {
    return ModelException.findIn(thrown)
        .map(failure -> failure.inCycle(cycle))
        .map(
            failure ->
                failure.isDivergence() ? new DivergenceException(failure.getMessage()) : failure)
        .orElse(thrown);
  }
}
