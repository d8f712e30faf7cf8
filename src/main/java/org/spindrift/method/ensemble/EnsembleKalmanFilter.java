package org.spindrift.method.ensemble;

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
import org.spindrift.math.statistics.Law;
import org.spindrift.math.statistics.Moments;
import org.spindrift.math.statistics.Normal;
import org.spindrift.method.Analysis;
import org.spindrift.method.ComponentEstimate;
import org.spindrift.method.ComponentMoments;
import org.spindrift.method.Cost;
import org.spindrift.method.Cycle;
import org.spindrift.method.Diagnostics;
import org.spindrift.method.Estimate;
import org.spindrift.method.Filter;
import org.spindrift.method.LogWeights;
import org.spindrift.method.MemberEstimate;
import org.spindrift.method.Problem;
import org.spindrift.model.Transition;
import org.spindrift.observation.GaussianObservationModel;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.Observations;

/**
 * The frame of the ensemble Kalman filters: predict the observations, compute weights, apply them,
 * inflate. A variant supplies the weights, in {@link #update}.
 *
 * <p>The analysis works on tiles of the state, and forms no matrix over components or observations,
 * so its time and memory are linear in both.
 */
public abstract class EnsembleKalmanFilter implements Filter<EnsembleKalmanFilter.Belief> {
  private final EnsembleOptions options;

  /** The members, and what one analysis hands to the next. */
  public static final class Belief {
    final Ensemble ensemble;

    /** The next analysis's factor. If it adapts, it is known once the last one has been reduced. */
    private final DoubleSupplier inflation;

    /** To use again while the observations' model stays the same. */
    private final @Nullable Tiling tiling;

    private Belief(Ensemble ensemble, DoubleSupplier inflation, @Nullable Tiling tiling) {
      this.ensemble = ensemble;
      this.inflation = inflation;
      this.tiling = tiling;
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

  final EnsembleOptions options() {
    return options;
  }

  /** A belief that has seen no analysis on tiles. */
  final Belief belief(Ensemble ensemble) {
    return new Belief(ensemble, options.inflation()::factor, null);
  }

  Propagation propagation(int dimension) {
    return Propagation.oneByOne(options.members(), dimension, options.lag());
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
    int dimension = prior.mean().length;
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

  /** From independent draws of the prior. */
  final Belief startAtRandom(Law prior, Workspace workspace, Draws draws) {
    Propagation propagation = propagation(prior.mean().length);
    Propagation.Order order =
        isTiled() ? Propagation.Order.BY_MEMBER : Propagation.Order.BY_COMPONENT;
    Blocks<double[][]> blocks =
        workspace.create(
            propagation.blocks().count(), block -> propagation.draw(prior, block, draws, order));
    return belief(
        isTiled()
            ? new Ensemble.Tiles(
                propagation, Transposition.toTiles(blocks, propagation.tiles()), null)
            : Ensemble.MemberBlocks.of(propagation, blocks));
  }

  /** From each member's state, which is made where the member lives. */
  final Belief startFrom(int dimension, Workspace workspace, Workspace.Source<double[]> member) {
    Propagation propagation = propagation(dimension);
    Blocks<double[][]> blocks =
        workspace.create(
            propagation.blocks().count(), block -> propagation.eachMember(block, member::make));
    return belief(
        new Ensemble.Tiles(propagation, Transposition.toTiles(blocks, propagation.tiles()), null));
  }

  @Override
  public Belief forecast(Belief belief, Transition transition, Cycle cycle) {
    double factor = belief.inflation.getAsDouble();
    return new Belief(belief.ensemble.forecast(transition, cycle), () -> factor, belief.tiling);
  }

  @Override
  public Moments predict(Belief belief, Observations observations) {
    ObservationModel model = observations.model();
    if (belief.ensemble instanceof Ensemble.MemberBlocks blocks) {
      return blocks.estimate().predict(model);
    }
    int[] read = componentsRead(model);
    Split split = belief.ensemble.propagation().blocks();
    Blocks<MemberEstimate.Block> members =
        belief
            .ensemble
            .select(read)
            .map(
                (block, rows) ->
                    new MemberEstimate.Block(
                        split.start(block),
                        spread(rows, read, model.matrix().columns()),
                        LogWeights.equal(rows.length, split.total())));
    return MemberEstimate.predict(members, split.total(), model);
  }

  /** In rising order. */
  static int[] componentsRead(ObservationModel model) {
    LinearMap matrix = model.matrix();
    return IntStream.concat(
            IntStream.of(0), IntStream.range(0, matrix.start(matrix.rows())).map(matrix::column))
        .sorted()
        .distinct()
        .toArray();
  }

  /** Turns {@code [member][selected]} into {@code [component][member]}, with zeros for the rest. */
  static double[][] spread(double[][] selected, int[] components, int dimension) {
    double[][] all = new double[dimension][];
    Arrays.fill(all, new double[selected.length]);
    for (int k = 0; k < components.length; k++) {
      all[components[k]] = Rows.column(selected, k);
    }
    return all;
  }

  @Override
  public Analysis<Belief> analyse(Belief forecast, Observations observations, Cycle cycle) {
    Tiling tiling = Tiling.reuse(forecast.tiling, observations.model(), options.localization());
    Ensemble.WholeMembers members =
        forecast.ensemble.wholeMembers(options.lag().held(cycle.number()));
    Update.Input input =
        new Update.Input(
            predictObservations(members, observations, tiling, cycle.draws()),
            tiling,
            options.members(),
            divisor());
    Update update =
        observations.isEmpty()
            ? input.none(options.localization() == null ? 0 : Double.NaN)
            : update(input);
    double factor = forecast.inflation.getAsDouble();
    double[][] rotation =
        options.inflation().rotates() && !observations.isEmpty()
            ? RandomRotation.rotation(
                options.members(), cycle.draws().stream(Draws.Purpose.ROTATION, 0))
            : new double[0][];
    SummarisedBlocks<TileAnalysis, InnovationSums> analysis =
        new SummarisedBlocks<>(
            update
                .forecast()
                .map(
                    new TileAnalysis.Step(
                        this, update.rule(), tiling.tiles(), factor, rotation, cycle.bounds()))
                .cache(),
            (tile, its) -> its.sums(),
            InnovationSums::plus);
    Ensemble.Tiles ensemble = tiles(members.propagation(), analysis);
    Belief belief =
        new Belief(ensemble, () -> options.inflation().next(factor, analysis.summary()), tiling);
    Split split = tiling.tiles();
    return new Analysis<>(
        belief,
        () ->
            new Diagnostics(
                analysis
                    .blocks()
                    .map((tile, its) -> new ComponentMoments(split.start(tile), its.forecast())),
                analysis.summary().innovations(),
                analysis.summary().logPeak() + update.logKernel()),
        options.lag().smoothed(cycle, k -> belief(ensemble.state(k)), belief));
  }

  /** Applies the sensors to whole members, and sends each tile its states and its observations. */
  private Blocks<TileForecast> predictObservations(
      Ensemble.WholeMembers members, Observations observations, Tiling tiling, Draws draws) {
    Propagation propagation = members.propagation();
    boolean hasValues = !observations.isEmpty();
    Covariance unit = Covariance.isotropic(observations.size(), 1);
    Blocks<Transposition.MemberRows> predicted =
        members
            .states()
            .get()
            .map(
                (block, states) -> {
                  GaussianObservationModel model = (GaussianObservationModel) tiling.model();
                  return new Transposition.MemberRows(
                      states,
                      model.isLinear() && model.matrix().isIdentity()
                          ? states
                          : Rows.each(states, model::predict),
                      perturbs() && hasValues
                          ? propagation.perturbations(
                              unit, block, draws, Propagation.Order.BY_MEMBER)
                          : new double[0][]);
                });
    Blocks<TileForecast> tiles =
        Transposition.toTiles(predicted, tiling.tiles(), tiling::pick)
            .zip(
                observations.source().scatter(tiling.tiles(), tiling::pick),
                (tile, rows, values) ->
                    TileForecast.of(tile, rows, values, tiling, own -> anomalies(own, hasValues)));
    Blocks<double[][]> past = members.past();
    return past == null ? tiles : tiles.zip(past, (tile, its, rows) -> its.withPast(rows));
  }

  private Ensemble.Tiles tiles(
      Propagation propagation, SummarisedBlocks<TileAnalysis, InnovationSums> analysis) {
    Split split = propagation.tiles();
    return new Ensemble.Tiles(
        propagation,
        analysis.blocks().map((tile, its) -> its.rows()),
        new ComponentEstimate(
            form(),
            analysis.view(
                (tile, its) ->
                    List.of(
                        new ComponentEstimate.Part(
                            split.start(tile),
                            its.analysis(),
                            Arrays.copyOf(its.rows(), options.members())))),
            () ->
                analysis
                    .blocks()
                    .map((tile, its) -> new ComponentMoments(split.start(tile), its.analysis()))));
  }

  @Override
  public Estimate estimate(Belief belief) {
    if (belief.ensemble instanceof Ensemble.MemberBlocks blocks) {
      return blocks.estimate();
    }
    Ensemble.Tiles tiles = belief.ensemble.tiles();
    Split split = tiles.propagation().tiles();
    Estimate known = tiles.estimate();
    return known != null
        ? known
        : ComponentEstimate.of(
            form(),
            tiles
                .state(-1)
                .rows()
                .map(
                    (tile, rows) ->
                        new ComponentEstimate.Part(
                            split.start(tile), anomalies(rows, false).moments(), rows)));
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
      return belief(Ensemble.MemberBlocks.of(propagation(dimension), saved));
    }
    double factor =
        options.inflation().isAdaptive()
            ? saved.map((tile, rows) -> rows[rows.length - 1][0]).only()
            : options.inflation().factor();
    return new Belief(
        new Ensemble.Tiles(
            propagation(dimension),
            saved.map((tile, rows) -> Arrays.copyOf(rows, rows.length - 1)),
            null),
        () -> factor,
        null);
  }

  @Override
  public Optional<String> refusal(Problem problem) {
    Covariance noise = problem.observationModel().noise();
    if (noise.isSingular()) {
      return Optional.of(
          "needs a positive definite sensor variance; give every value some error, or use type ="
              + " kalman or ekf");
    }
    if (options.localization() != null && !noise.isDiagonal()) {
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
    Propagation propagation = propagation(problem.dimension());
    return new Cost(
        rows * (3 * problem.typical().operations() + 300 * (n + m) + 4 * rows * n * (1 + past))
            + analysis,
        8 * rows * ((5 + 2 * past) * n + perValue * m),
        8 * (16 * rows * rows + 6 * (n + m)),
        Math.max(propagation.tiles().count(), propagation.blocks().count()));
  }

  @Override
  public boolean isTiled() {
    return true;
  }

  @Override
  public Likelihood likelihood() {
    return options.localization() == null ? Likelihood.SAMPLED : Likelihood.NONE;
  }

  @Override
  public boolean smooths() {
    return options.lag().cycles() > 0;
  }

  @Override
  public boolean canAugment() {
    return options.localization() == null;
  }
}
