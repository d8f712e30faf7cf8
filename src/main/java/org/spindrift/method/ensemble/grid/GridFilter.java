package org.spindrift.method.ensemble.grid;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Scatter;
import org.spindrift.blocks.Split;
import org.spindrift.blocks.Workspace;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.random.Draws;
import org.spindrift.math.random.RandomRotation;
import org.spindrift.math.statistics.Law;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.Cost;
import org.spindrift.method.Cycle;
import org.spindrift.method.Diagnosis;
import org.spindrift.method.Extras;
import org.spindrift.method.Filter;
import org.spindrift.method.Lag;
import org.spindrift.method.Problem;
import org.spindrift.method.Snapshot;
import org.spindrift.method.ensemble.Inflation;
import org.spindrift.method.ensemble.Localization;
import org.spindrift.method.ensemble.local.LocalAnalysis;
import org.spindrift.method.ensemble.local.LocalObservations;
import org.spindrift.method.ensemble.local.LocalUpdate;

/**
 * An ensemble filter whose belief is tiles of grid points, laid out as {@code [member][component]}.
 * No matrix over components or observations is formed, so time and memory are linear in both.
 *
 * @param perturbs whether members meet perturbed observations (EnKF), or are transformed (ETKF)
 * @param localization null for one global analysis
 */
public record GridFilter(
    Basis basis, boolean perturbs, @Nullable Localization localization, Inflation widening, Lag lag)
    implements Filter<GridFilter.Belief> {
  public GridFilter(
      Basis basis, boolean perturbs, @Nullable Localization localization, Inflation widening) {
    this(basis, perturbs, localization, widening, Lag.NONE);
  }

  /** The tiles, and the factor that the next analysis inflates by. */
  public static final class Belief {
    private final Blocks<double[][]> tiles;
    private final double inflation;

    /** The last cycle's, to use again while the sensor stays the same. */
    private final @Nullable Tiling tiling;

    private Belief(Blocks<double[][]> tiles, double inflation, @Nullable Tiling tiling) {
      this.tiles = tiles;
      this.inflation = inflation;
      this.tiling = tiling;
    }
  }

  @Override
  public Optional<String> refusal(Problem problem) {
    if (problem.observationModel().noise().isSingular()) {
      return Optional.of(
          "needs a positive definite sensor variance; give every value some error, or use type ="
              + " kalman or ekf");
    }
    if (localization != null && !problem.observationModel().noise().isDiagonal()) {
      return Optional.of(
          "can localise only independent observation errors; give the sensor's variance as a number"
              + " or a list, or use type = etkf");
    }
    return problem.unlessGaussian();
  }

  @Override
  public Cost cost(Problem problem) {
    double n = problem.dimension();
    double m = problem.observationModel().size();
    double rows = basis.rows();
    double analysis = 4 * rows * rows * (n + (perturbs ? 4 : 2) * m) + 100 * rows * rows * rows;
    if (localization != null) {
      double near = localization.reach() * m / n;
      analysis = n * (100 * Math.pow(Math.min(rows, near), 2) + 50 * rows * near);
    }
    double snapshots = basis.snapshots() * n;
    double past = lag.held(problem.cycles());
    return new Cost(
        rows * (3 * problem.typical().operations() + 300 * (n + m) + 4 * rows * n * (1 + past))
            + analysis * (localization == null ? 1 : 1 + past),
        8 * (rows * ((5 + 2 * past) * n + (perturbs ? 4 : 2) * m) + snapshots),
        8 * (16 * rows * rows + 6 * (n + m) + snapshots),
        Math.max(
            Tiling.tiles(problem.dimension()).count(),
            Propagation.blocks(basis.rows(), problem.dimension()).count()));
  }

  @Override
  public boolean isTiled() {
    return true;
  }

  @Override
  public Belief start(Law prior, Workspace workspace, Draws draws) {
    return new Belief(
        basis.start(prior, Tiling.tiles(prior.mean().length), workspace, draws),
        widening.inflation(),
        null);
  }

  @Override
  public Step<Belief> assimilate(Belief belief, Cycle cycle) {
    Tiling tiling =
        belief.tiling != null && belief.tiling.observationModel().equals(cycle.observationModel())
            ? belief.tiling
            : new Tiling(cycle.observationModel(), localization);
    Blocks<Posed> posed = pose(belief.tiles, cycle, tiling);
    Analysed.Update update;
    double logKernel = localization == null ? 0 : Double.NaN;
    if (cycle.observationModel().size() == 0) {
      update = (tile, its, anomalies) -> LocalUpdate.none(anomalies);
    } else if (localization == null) {
      posed = posed.keep();
      Transform transform = Transform.of(posed, basis.rows(), basis.divisor(), widening.rotates());
      update = (tile, its, anomalies) -> transform.apply(anomalies);
      logKernel = transform.logKernel();
    } else {
      update =
          locally(new LocalAnalysis(localization.geometry(), localization.halfWidth()), tiling);
    }
    Analysed.Finish finish =
        new Analysed.Finish(
            tiling.tiles(),
            basis,
            widening,
            belief.inflation,
            widening.rotates() && cycle.observationModel().size() > 0
                ? RandomRotation.rotation(
                    basis.rows(), cycle.draws().stream(Draws.Purpose.ROTATION, 0))
                : new double[0][],
            cycle.transition().bounds());
    Blocks<Analysed> analysed = posed.map((tile, its) -> finish.of(tile, its, update)).keep();
    Analysed.Totals totals = analysed.reduce((tile, its) -> its.totals(), Analysed.Totals::plus);
    return new Step<>(
        new Belief(
            analysed.map((tile, its) -> its.rows()),
            widening.next(belief.inflation, totals.misfit()),
            tiling),
        new Diagnosis(
            analysed.map((tile, its) -> its.estimate()),
            totals.scores(),
            totals.misfit().innovations(),
            totals.misfit().logPeak() + logKernel,
            null,
            extras(posed, analysed, tiling.tiles(), cycle.place())));
  }

  private Extras extras(
      Blocks<Posed> posed, Blocks<Analysed> analysed, Split tiles, Cycle.Place place) {
    int count = basis.rows();
    Blocks.Mapper<double[][], Snapshot.Patch> patch =
        (tile, rows) ->
            Snapshot.Patch.equal(
                0, tiles.start(tile), Rows.transpose(Arrays.copyOf(rows, count)), count);
    return Extras.of(
        lag.smoothed(
            place,
            k ->
                analysed.reduce(
                    (tile, its) ->
                        Layer.aboutMean(
                                Arrays.copyOfRange(its.rows(), (k + 1) * count, (k + 2) * count))
                            .moments(),
                    Moments::join),
            () -> analysed.reduce((tile, its) -> its.estimate().analysis(), Moments::join)),
        basis.hasMembers()
            ? () ->
                new Snapshot.Pair(
                    Snapshot.of(posed.map((tile, its) -> its.members()), patch),
                    Snapshot.of(analysed.map((tile, its) -> its.rows()), patch))
            : null);
  }

  private Blocks<Posed> pose(Blocks<double[][]> tiles, Cycle cycle, Tiling tiling) {
    Split split = tiling.tiles();
    Blocks<Posed.View> views =
        cycle
            .scene()
            .exchange(
                new Scatter<>(
                    split.count(),
                    (tile, scene) ->
                        new Posed.View(
                            tiling.pick(tile, scene.values()),
                            scene.verifier().slice(split.start(tile), split.start(tile + 1)))));
    boolean meetsValues = cycle.observationModel().size() > 0;
    Blocks<Posed> posed =
        Propagation.forecast(
                tiles,
                basis.rows(),
                basis.movement(cycle.transition()),
                tiling,
                cycle.draws(),
                perturbs)
            .zip(
                views,
                (tile, sheets, view) ->
                    Posed.of(tile, sheets, view, tiling, rows -> basis.layer(rows, meetsValues)));
    int number = cycle.place().number();
    return lag.held(number) == 0
        ? posed
        : posed.zip(tiles, (tile, its, old) -> its.withPast(lag.past(old, basis.rows(), number)));
  }

  private static Analysed.Update locally(LocalAnalysis local, Tiling tiling) {
    return (tile, posed, anomalies) -> {
      int from = tiling.tiles().start(tile);
      int to = tiling.tiles().start(tile + 1);
      LocalObservations seen =
          new LocalObservations(tiling.places(tile), posed.predicted(), posed.innovations());
      return posed.perturbations().length == 0
          ? local.squareRoot(from, to, anomalies, seen)
          : local.perturbed(from, to, anomalies, seen, posed.perturbations());
    };
  }

  /** Each tile's last row holds the inflation. */
  @Override
  public Blocks<double[][]> save(Belief belief) {
    double[] inflation = {belief.inflation};
    return belief.tiles.map((tile, rows) -> Rows.stack(rows, inflation));
  }

  @Override
  public Belief restore(Blocks<double[][]> saved) {
    double inflation =
        widening.isAdaptive()
            ? saved.map((tile, rows) -> rows[rows.length - 1][0]).only()
            : widening.inflation();
    return new Belief(
        saved.map((tile, rows) -> Arrays.copyOf(rows, rows.length - 1)), inflation, null);
  }

  @Override
  public Likelihood likelihood() {
    return localization == null ? Likelihood.SAMPLED : Likelihood.NONE;
  }

  @Override
  public boolean smooths() {
    return lag.cycles() > 0;
  }

  @Override
  public Filter<?> unsmoothed() {
    return new GridFilter(basis, perturbs, localization, widening);
  }
}
