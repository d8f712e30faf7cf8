package org.spindrift.method.ensemble;

import static org.spindrift.method.ensemble.Propagation.Order.BY_COMPONENT;
import static org.spindrift.method.ensemble.Propagation.Order.BY_MEMBER;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Split;
import org.spindrift.blocks.SummarisedBlocks;
import org.spindrift.blocks.Workspace;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.random.Draws;
import org.spindrift.math.random.RandomRotation;
import org.spindrift.math.statistics.EmpiricalLaw;
import org.spindrift.math.statistics.Law;
import org.spindrift.math.statistics.MemberSource;
import org.spindrift.math.statistics.Moments;
import org.spindrift.math.statistics.Normal;
import org.spindrift.method.Analysis;
import org.spindrift.method.AsynchronousFilter;
import org.spindrift.method.ComponentEstimate;
import org.spindrift.method.Cost;
import org.spindrift.method.Cycle;
import org.spindrift.method.Diagnostics;
import org.spindrift.method.Estimate;
import org.spindrift.method.Problem;
import org.spindrift.method.ensemble.Ensemble.MemberBlocks;
import org.spindrift.method.ensemble.Ensemble.Tiles;
import org.spindrift.method.ensemble.local.Localization;
import org.spindrift.model.Bounds;
import org.spindrift.model.Transition;
import org.spindrift.observation.Observations;
import org.spindrift.observation.placed.PlacedValues;

/**
 * The frame of the ensemble Kalman filters: predict the observations, compute weights, apply them,
 * inflate. A variant supplies the weights, in {@link #update}.
 *
 * <p>The analysis works on tiles of the state, and forms no matrix over components or observations,
 * so its time and memory are linear in both.
 */
public abstract class EnsembleKalmanFilter
    implements AsynchronousFilter<EnsembleKalmanFilter.Belief> {
  final EnsembleOptions options;

  /**
   * The members, and what one analysis hands to the next.
   *
   * @param inflation the next factor. If it adapts, it is known once the last analysis is reduced.
   * @param tiling a fixed network keeps it, and so its index, from one cycle to the next
   * @param pending the values that were compared with a forecast, and wait for the analysis
   */
  public record Belief(
      Ensemble ensemble,
      DoubleSupplier inflation,
      @Nullable Tiling tiling,
      @Nullable Blocks<TileObservations> pending) {

    Belief(Ensemble ensemble, DoubleSupplier inflation, @Nullable Tiling tiling) {
      this(ensemble, inflation, tiling, null);
    }

    Belief with(Ensemble other) {
      return new Belief(other, inflation, tiling, pending);
    }

    Belief plus(Blocks<TileObservations> more) {
      return new Belief(
          ensemble,
          inflation,
          tiling,
          pending == null
              ? more
              : pending.zip(more, (i, a, b) -> TileObservations.concat(List.of(a, b))));
    }
  }

  EnsembleKalmanFilter(EnsembleOptions options) {
    this.options = options;
  }

  /** The variant's weights, for the whole state or for each local domain. */
  abstract Update update(Update.Input forecast);

  /** Whether the weights need perturbed observations. */
  boolean perturbs() {
    return false;
  }

  final boolean isLocalised() {
    return options.localization() != null;
  }

  /** A belief that has seen no analysis on tiles. */
  final Belief belief(Ensemble ensemble) {
    return new Belief(ensemble, options.inflation()::factor, null);
  }

  Propagation propagation(int dimension) {
    return Propagation.oneByOne(options.members(), options.tiles(dimension), options.lag());
  }

  /**
   * The centre and the anomalies of some members.
   *
   * @param isToBeAnalysed whether they are a forecast that has observations
   */
  Anomalies anomalies(double[][] members, boolean isToBeAnalysed) {
    return Anomalies.aboutMean(members);
  }

  /** What turns the anomalies' sums of squares into variances. */
  double divisor() {
    return options.members() - 1;
  }

  /** Brings a tile's analysis within the bounds, in place. */
  void clip(double[][] members, Bounds bounds) {
    Arrays.stream(members).forEach(bounds::clip);
  }

  /** What the rows of a tile stand for. */
  ComponentEstimate.Form form() {
    return ComponentEstimate.Form.ENSEMBLE;
  }

  /**
   * Members that outnumber the components start with exactly the prior's mean and covariance (Pham
   * 2001), so that a square-root filter on a linear model without noise is the Kalman filter.
   */
  @Override
  public Belief start(Law prior, Workspace workspace, Draws draws) {
    if (prior instanceof EmpiricalLaw stored) {
      return belief(load(stored.source(), options.members(), workspace));
    }
    int dimension = prior.dimension();
    if (options.members() <= dimension || !(prior instanceof Normal)) {
      return startAtRandom(prior, workspace, draws);
    }
    double[][] directions =
        RandomRotation.centredRows(
            dimension, options.members(), draws.stream(Draws.Purpose.PRIOR, 0));
    LinearMap root = prior.variance().root().scaled(Math.sqrt(divisor()));
    return startFrom(
        dimension,
        workspace,
        member -> Vectors.plus(prior.mean(), 1, root.apply(Rows.column(directions, member))));
  }

  /** The first members of a stored ensemble. Each range of tiles is read where it lives. */
  final Tiles load(MemberSource source, int members, Workspace workspace) {
    Propagation propagation = propagation(source.dimension());
    Split tiles = propagation.tiles();
    Workspace.RangeSource<double[][]> read =
        (from, to) -> {
          int[] bounds = IntStream.rangeClosed(from, to).map(tiles::start).toArray();
          List<double[][]> runs =
              IntStream.range(0, members).mapToObj(k -> source.read(k, bounds)).toList();
          return IntStream.range(0, to - from)
              .mapToObj(tile -> runs.stream().map(member -> member[tile]).toArray(double[][]::new))
              .toList();
        };
    return new Tiles(propagation, workspace.load(tiles.count(), read), null);
  }

  /** From independent draws of the prior. */
  final Belief startAtRandom(Law prior, Workspace workspace, Draws draws) {
    Propagation propagation = propagation(prior.mean().length);
    Propagation.Order order = isTiled() ? BY_MEMBER : BY_COMPONENT;
    Blocks<double[][]> blocks =
        workspace.create(
            propagation.blocks().count(), i -> propagation.draw(prior, i, draws, order));
    return belief(
        isTiled()
            ? Tiles.ofMembers(propagation, blocks)
            : new MemberBlocks(propagation, blocks, true));
  }

  /** From each member's state, which is made where the member lives. */
  final Belief startFrom(int dimension, Workspace workspace, Workspace.Source<double[]> member) {
    Propagation propagation = propagation(dimension);
    Workspace.Source<double[][]> block = i -> propagation.eachMember(i, member::make);
    return belief(
        Tiles.ofMembers(propagation, workspace.create(propagation.blocks().count(), block)));
  }

  @Override
  public Belief forecast(Belief belief, Transition transition, Cycle cycle) {
    double factor = belief.inflation.getAsDouble();

    Ensemble moved =
        staysInTiles(transition)
            ? belief.ensemble.clipped(transition.bounds())
            : belief.ensemble.forecast(transition, cycle);
    return new Belief(moved, () -> factor, belief.tiling, belief.pending);
  }

  private boolean staysInTiles(Transition transition) {
    return isAsynchronous() && !smooths() && transition.isIdentity();
  }

  @Override
  public Replaced<Belief> replaceLost(Belief forecast, Observations observations, Cycle cycle) {
    boolean canCopy = form() == ComponentEstimate.Form.ENSEMBLE;
    Replaced<Ensemble> members =
        new MemberReplacement(options.lag().held(cycle.number()), canCopy)
            .apply(forecast.ensemble, observations);
    return members.with(forecast.with(members.forecast()));
  }

  @Override
  public Moments predict(Belief belief, Observations observations) {
    return new ObservationPrediction(this).predict(belief, observations);
  }

  @Override
  public Blocks<Moments> predict(Belief analysis, Blocks<PlacedValues> values) {
    return new ObservationPrediction(this).predict(analysis, values);
  }

  @Override
  public final boolean isAsynchronous() {
    return options.isAsynchronous() && isTiled();
  }

  @Override
  public Observed<Belief> observe(
      Belief forecast,
      Blocks<PlacedValues> values,
      Blocks.Zipper<PlacedValues, Moments, PlacedValues> screen,
      Cycle cycle) {
    return new ObservationPrediction(this).observe(forecast, values, screen, cycle);
  }

  @Override
  public Belief observe(Belief forecast, Observations observations, Cycle cycle) {
    return observations.isEmpty()
        ? forecast
        : new ObservationPrediction(this).observe(forecast, observations, cycle);
  }

  @Override
  public Analysis<Belief> analyse(Belief forecast, Observations observations, Cycle cycle) {
    return analyseNormal(forecast, observations.asNormal(batch -> predict(forecast, batch)), cycle);
  }

  /** The analysis of a batch in its {@linkplain Observations#asNormal normal form}. */
  Analysis<Belief> analyseNormal(Belief forecast, Observations observations, Cycle cycle) {
    Tiling tiling =
        forecast.tiling != null && forecast.tiling.fits(observations)
            ? forecast.tiling
            : new Tiling(observations, options);
    boolean hasValues = !observations.isEmpty() || forecast.pending != null;
    Update.Input input =
        new Update.Input(
            new ObservationPrediction(this).withPending(forecast, observations, tiling, cycle),
            tiling.tiles,
            options,
            divisor());
    Update update = hasValues ? update(input) : input.none(isLocalised() ? Double.NaN : 0);
    Inflation inflation = options.inflation();
    double factor = forecast.inflation.getAsDouble();
    double[][] rotation =
        inflation.rotates() && hasValues
            ? RandomRotation.rotation(
                options.members(), cycle.draws().stream(Draws.Purpose.ROTATION, 0))
            : new double[0][];
    var step =
        new TileAnalysis.Step(this, update.rule(), tiling.tiles, factor, rotation, cycle.bounds());
    Blocks<TileAnalysis> analysis = update.forecast().map(step).cache();

    SummarisedBlocks<TileAnalysis, InnovationSums> sums =
        new SummarisedBlocks<>(analysis, (i, tile) -> tile.sums(), InnovationSums::plus);
    Estimate estimate =
        new ComponentEstimate(
            form(),
            sums.view((i, tile) -> List.of(tile.part())),
            () -> analysis.map((i, tile) -> tile.part().marginals()));
    Tiles ensemble =
        new Tiles(forecast.ensemble.propagation(), analysis.map((i, t) -> t.rows()), estimate);
    Belief belief = new Belief(ensemble, () -> inflation.next(factor, sums.summary()), tiling);
    return new Analysis<>(
        belief,
        () ->
            new Diagnostics(
                analysis.map((i, tile) -> tile.forecast()),
                sums.summary().innovations(),
                sums.summary().logPeak() + update.logKernel()),
        options.lag().smoothed(cycle, k -> belief(ensemble.state(k + 1)), belief));
  }

  @Override
  public Estimate estimate(Belief belief) {
    if (belief.ensemble instanceof MemberBlocks blocks) {
      return blocks.estimate();
    }
    if (belief.ensemble instanceof Tiles tiles && tiles.estimate() != null) {
      return tiles.estimate();
    }
    Split split = belief.ensemble.propagation().tiles();
    Blocks.Mapper<double[][], ComponentEstimate.Part> part =
        (i, x) -> new ComponentEstimate.Part(split.start(i), anomalies(x, false).moments(), x);
    return ComponentEstimate.of(
        form(), Ensemble.state(belief.ensemble.rows(), options.members(), 0).map(part));
  }

  /** Each tile has a last row with the inflation. */
  @Override
  public Blocks<double[][]> save(Belief belief) {
    double[] factor = {belief.inflation.getAsDouble()};
    Blocks<double[][]> rows = belief.ensemble.rows();
    return isTiled() ? rows.map((tile, own) -> Rows.stack(own, factor)) : rows;
  }

  @Override
  public Belief restore(Blocks<double[][]> saved, int dimension) {
    if (!isTiled()) {
      return belief(new MemberBlocks(propagation(dimension), saved, true));
    }
    double factor =
        options.inflation().isAdaptive()
            ? saved.map((tile, rows) -> rows[rows.length - 1][0]).only()
            : options.inflation().factor();
    Blocks<double[][]> tiles = saved.map((tile, rows) -> Arrays.copyOf(rows, rows.length - 1));
    return new Belief(new Tiles(propagation(dimension), tiles, null), () -> factor, null);
  }

  @Override
  public Optional<String> refusal(Problem problem) {
    Covariance noise = problem.observationModel().noise();
    if (noise.isSingular()) {
      return Optional.of(
          "needs a positive definite sensor variance; give every value some error, or use type ="
              + " kalman or ekf");
    }
    if (isLocalised() && !noise.isDiagonal()) {
      return Optional.of(
          "can localise only independent observation errors; give the sensor's variance as a number"
              + " or a list, or use type = etkf");
    }
    return problem.unlessGaussian();
  }

  @Override
  public Cost cost(Problem problem) {
    return cost(problem, problem.largestBatch());
  }

  /** Of the analysis of so many values on tiles. */
  final Cost cost(Problem problem, double m) {
    double n = problem.dimension();
    double rows = options.members();
    double perValue = perturbs() ? 4 : 2;
    double past = options.lag().held(problem.cycles());
    double analysis = 4 * rows * rows * (n + perValue * m) + 100 * rows * rows * rows;
    Localization localization = options.localization();
    if (localization != null) {
      double near = localization.reach() * m / n;
      analysis = n * (100 * Math.pow(Math.min(rows, near), 2) + 50 * rows * near) * (1 + past);
    }
    boolean staysInTiles = staysInTiles(problem.typical());
    double staticRows = options.hybrid() == null ? 0 : options.hybrid().source().members();
    Propagation propagation = propagation(problem.dimension()).suiting(problem.typical());
    return new Cost(
        rows * (3 * problem.typical().operations() + 300 * (n + m) + 4 * rows * n * (1 + past))
            + analysis,
        8 * (rows * ((staysInTiles ? 3 : 5 + 2 * past) * n + perValue * m) + staticRows * (n + m)),
        8 * (16 * rows * rows + 6 * (isAsynchronous() ? problem.observationModel().size() : n + m)),
        Math.max(propagation.tiles().count(), propagation.blocks().count()));
  }

  @Override
  public boolean takesErrorsAsNormal() {
    return true;
  }

  @Override
  public boolean isTiled() {
    return true;
  }

  @Override
  public Likelihood likelihood() {
    return isLocalised() ? Likelihood.NONE : Likelihood.SAMPLED;
  }

  @Override
  public boolean smooths() {
    return options.lag().cycles() > 0;
  }

  @Override
  public boolean canAugment() {
    return !isLocalised();
  }
}
