package org.spindrift.run.cycle;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.blocks.Workspace;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.ForecastHorizon;
import org.spindrift.experiment.data.Schedule;
import org.spindrift.math.DivergenceException;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.Moments;
import org.spindrift.math.statistics.Normal;
import org.spindrift.method.Analysis;
import org.spindrift.method.AsynchronousFilter;
import org.spindrift.method.ComponentEstimate;
import org.spindrift.method.ComponentMoments;
import org.spindrift.method.Cycle;
import org.spindrift.method.Diagnostics;
import org.spindrift.method.Estimate;
import org.spindrift.method.Filter;
import org.spindrift.method.LostMembers;
import org.spindrift.method.Problem;
import org.spindrift.model.Model;
import org.spindrift.model.ModelException;
import org.spindrift.model.external.UserCode;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.Observations;
import org.spindrift.observation.QualityControl;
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
  private final Screening<B> screening;
  private final ForecastHorizon horizon;
  private final Workspace workspace;

  /** Whether the model or a sensor is the user's own, and so may have no value for a member. */
  private final boolean mayBeUndefined;

  /** Whether a method may read its forecast before the analysis, though nobody else does. */
  private final boolean predictsFirst;

  private B belief;

  /** The last cycle that was completed, and the last that was smoothed. */
  private CycleData done;

  private CycleData smoothed;

  /** A loop between two cycles, as rows. A twin's truths are those of the two cycles. */
  public record State(
      int cycle, int smoothed, Blocks<double[][]> belief, @Nullable Blocks<double[][]> truths) {}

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
    screening = new Screening<>(filter, new QualityControl(experiment.sensors()));
    Model model = experiment.model();
    ObservationModel sensors = experiment.observationModel();
    mayBeUndefined =
        MemberLoss.hasFormulas(sensors)
            || model.labels().variables().stream().anyMatch(state -> !state.formula().isEmpty())
            || UserCode.behind(
                    experiment.transition(model, experiment.schedule().cycles()).dynamics())
                .isPresent();
    predictsFirst =
        mayBeUndefined || (filter.takesErrorsAsNormal() && Observations.needsForecast(sensors));
    Workspace ofTruth = truthWorkspace(experiment, filter, workspace);
    done = CycleData.start(experiment, trajectory, ignored, horizon, ofTruth);
    smoothed = CycleData.start(experiment, trajectory, ignored, horizon, MemoryWorkspace.SERIAL);
    if (from == null) {
      Draws draws = Draws.of(experiment.seed(), trajectory, 0);
      belief = filter.start(experiment.prior().law(), workspace, draws);
    } else {
      belief = filter.restore(from.belief, experiment.dimension());
      done = done.at(from.cycle, from.truths, 0);
      smoothed = from.smoothed == 0 ? smoothed : smoothed.at(from.smoothed, from.truths, 1);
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

  /** The last cycle with an observation time that was completed. */
  public int cycle() {
    return Math.min(done.cycle(), done.last());
  }

  public boolean isOver() {
    return done.cycle() >= done.last();
  }

  /** Of the last analysis. */
  public Estimate estimate() {
    return filter.estimate(belief);
  }

  public State state() {
    double[] behind = smoothed.cycle() == 0 ? new double[0] : smoothed.truth();
    return new State(done.cycle(), smoothed.cycle(), filter.save(belief), done.truthAbove(behind));
  }

  /** Runs one cycle. May throw {@link DivergenceException}. */
  public void step(CycleListener listener) {
    try {
      step(done.next(), listener);
    } catch (LostMembers.AllLostException e) {
      throw new DivergenceException(MemberLoss.reason(e.lost(), done.experiment()));
    }
  }

  private void step(CycleData data, CycleListener listener) {
    Schedule schedule = data.experiment().schedule();
    boolean keepsForecast =
        screening.qualityControl().hasGates()
            || listener.readsForecast(data)
            || schedule.placed() != null
            || schedule.hasEarlierTimes();
    Runnable work = () -> assimilate(data, !keepsForecast, listener);
    try {
      if (keepsForecast || predictsFirst || data.hasRemoteTruth()) {
        workspace.retainingCaches(work);
      } else {
        work.run();
      }
    } catch (DivergenceException e) {
      double[] truth = data.truth();
      throw Double.isFinite(Vectors.dot(truth, truth))
          ? e
          : new DivergenceException("the true trajectory is not finite; try a smaller model.dt");
    } catch (RuntimeException e) {
      throw inCycle(e, data.cycle());
    }
  }

  /**
   * Once the loop is over, goes on without observations to the horizon. This uses up the last
   * belief, so save any {@link #state} first.
   */
  public void extrapolate(CycleListener listener) {
    CycleListener forecasts =
        new CycleListener() {
          @Override
          public void analysed(CycleData data, CycleResult result) {
            listener.extrapolated(data, ComponentMoments.gather(result.diagnostics().forecast()));
          }

          @Override
          public void lost(CycleData data, MemberLoss loss) {
            listener.lost(data, loss);
          }
        };
    try {
      while (isOver() && done.cycle() < done.last() + horizon.cycles()) {
        step(done.next(), forecasts);
      }
    } catch (DivergenceException e) {
      // The run itself was sound, so its scores stand, and the forecast ends here.
      MemberLoss.ending(e, done.experiment()).forEach(loss -> listener.lost(done.next(), loss));
    }
  }

  /** Forecasts to each time at which the cycle has values, screens those, and then analyses. */
  private void assimilate(CycleData whole, boolean mayOverwrite, CycleListener listener) {
    PlacedBatch placed =
        whole.placed(screening.asynchronous() == null ? MemoryWorkspace.SERIAL : workspace);
    List<CycleData> parts = whole.parts();
    List<Diagnostics> earlier = new ArrayList<>();
    for (int k = 1; k <= parts.size(); k++) {
      CycleData data = parts.get(k - 1);
      Cycle cycle = cycle(data, k % parts.size(), mayOverwrite);
      Observations observations = data.observations();
      Filter.Replaced<B> forecast = forecast(data, observations, cycle, listener);
      try {
        Screening.Screened<B> screened =
            screening.screen(
                forecast, observations, placed == null ? null : data.own(placed), cycle);
        LostMembers unweighted =
            k < parts.size()
                ? observe(data, screened, cycle, earlier, listener)
                : analyse(data, screened, cycle, earlier, listener);
        reportLosses(data, forecast, observations, unweighted, listener);
      } catch (DivergenceException e) {
        BeliefView<B> view = new BeliefView<>(filter, forecast.forecast());
        throw mayBeUndefined ? MemberLoss.explain(e, view, observations, data.experiment()) : e;
      }
    }
  }

  /** Returns the particles that got no weight. */
  private LostMembers analyse(
      CycleData data,
      Screening.Screened<B> screened,
      Cycle cycle,
      List<Diagnostics> earlier,
      CycleListener listener) {
    Analysis<B> analysis = filter.analyse(screened.forecast(), screened.accepted(), cycle);
    BeliefView<B> view = analysis.isDeferred() ? null : new BeliefView<>(filter, analysis.belief());
    Estimate estimate = view == null ? NO_ESTIMATE : view.estimate();
    Scores scores = view == null ? Scores.NONE : data.score(estimate);

    Diagnostics diagnostics = analysis.diagnostics().get().after(earlier);
    if (!scores.isFinite()) {
      throw new DivergenceException("the estimate is not finite");
    }
    screening.report(screened, view == null ? null : analysis.belief(), data, listener);
    listener.analysed(
        data,
        new CycleResult(
            view, estimate, scores, diagnostics, screened.rejected(), screened.leftOut()));
    for (B past : analysis.smoothed()) {
      smoothed = smoothed.next();
      listener.smoothed(smoothed, new BeliefView<>(filter, past));
    }
    belief = analysis.belief();
    done = data;
    return diagnostics.lost();
  }

  private Filter.Replaced<B> forecast(
      CycleData data, Observations observations, Cycle cycle, CycleListener listener) {
    B moved = filter.forecast(belief, data.transition(), cycle);
    Filter.Replaced<B> replaced =
        mayBeUndefined
            ? filter.replaceLost(moved, observations, cycle)
            : new Filter.Replaced<>(moved);
    if (listener.readsForecast(data)) {
      listener.forecast(data, new BeliefView<>(filter, replaced.forecast()));
    }
    return replaced;
  }

  /**
   * Moves the belief to a time before the cycle's own. An asynchronous filter keeps that time's
   * values for the cycle's analysis; any other analyses them at once, and adds to {@code found}.
   */
  private LostMembers observe(
      CycleData part,
      Screening.Screened<B> screened,
      Cycle cycle,
      List<Diagnostics> found,
      CycleListener listener) {
    AsynchronousFilter<B> asynchronous = screening.asynchronous();
    LostMembers unweighted = LostMembers.NONE;
    if (asynchronous != null) {
      belief = asynchronous.observe(screened.forecast(), screened.accepted(), cycle);
    } else {
      Analysis<B> analysis = filter.analyse(screened.forecast(), screened.accepted(), cycle);
      Diagnostics own = analysis.diagnostics().get();
      found.add(own);
      unweighted = own.lost();
      belief = analysis.belief();
    }
    screening.report(screened, null, part, listener);
    listener.observed(part, screened.rejected(), screened.leftOut());
    return unweighted;
  }

  private void reportLosses(
      CycleData data,
      Filter.Replaced<B> replaced,
      Observations observations,
      LostMembers unweighted,
      CycleListener listener) {
    if (!replaced.lost().isEmpty() || !replaced.leftOut().isEmpty() || !unweighted.isEmpty()) {
      Experiment experiment = data.experiment();
      Stream.of(
              MemberLoss.of(MemberLoss.Outcome.NO_WEIGHT, unweighted, experiment),
              MemberLoss.of(MemberLoss.Outcome.REPLACED, replaced.lost(), experiment),
              MemberLoss.leftOut(replaced.leftOut(), observations.entries(), experiment))
          .flatMap(List::stream)
          .forEach(loss -> listener.lost(data, loss));
    }
  }

  /** {@code part} is 0 for the cycle's own time, and counts from 1 for the earlier ones. */
  private Cycle cycle(CycleData data, int part, boolean mayOverwrite) {
    Experiment experiment = data.experiment();
    int number = data.cycle();
    boolean isAtPrior = number == 1 && experiment.schedule().gap(1) == 0;
    Draws draws = Draws.of(experiment.seed(), data.trajectory(), number);
    return new Cycle(
        number,
        data.last(),
        part == 0 ? draws : Draws.of(draws.key(), part, 0),
        data.transition().bounds(),
        isAtPrior && experiment.prior().law() instanceof Normal prior ? prior : null,
        mayOverwrite,
        () -> smoothed.inputsUpTo(number));
  }

  /** Gives the failure of a user's model its cycle, whether it arose here or in a Spark task. */
  private static RuntimeException inCycle(RuntimeException thrown, int cycle) {
    ModelException failure = ModelException.findIn(thrown).map(e -> e.inCycle(cycle)).orElse(null);
    if (failure == null) {
      return thrown;
    }
    return failure.isDivergence() ? new DivergenceException(failure.getMessage()) : failure;
  }
}
