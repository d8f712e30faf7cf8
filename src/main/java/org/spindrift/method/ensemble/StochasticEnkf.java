package org.spindrift.method.ensemble;

import java.util.Optional;
import java.util.function.IntFunction;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.Analysis;
import org.spindrift.method.ComponentMoments;
import org.spindrift.method.Cost;
import org.spindrift.method.Cycle;
import org.spindrift.method.Diagnostics;
import org.spindrift.method.Filter;
import org.spindrift.method.MethodContext;
import org.spindrift.method.Problem;
import org.spindrift.method.ensemble.Ensemble.MemberBlocks;
import org.spindrift.method.ensemble.Ensemble.Tiles;
import org.spindrift.method.ensemble.local.Localization;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.Observations;
import org.spindrift.settings.Key;
import org.spindrift.settings.Kind;
import org.spindrift.settings.Section;

/**
 * The ensemble Kalman filter with perturbed observations (Burgers et al. 1998): each member x moves
 * by K(y + e − h(x)), with its own draw e of the observation error. The gain K is solved for among
 * the members or among the observations, whichever are fewer, which changes only the rounding.
 */
public final class StochasticEnkf extends RandomEnsembleFilter {
  public static final Kind<MethodContext, Filter<?>> KIND =
      new Kind<>(
          "enkf",
          "the ensemble Kalman filter with perturbed observations",
          EnsembleOptions.keys(
              MEMBERS,
              Key.of(
                  "perturbations",
                  "exact",
                  "the gain uses the sensors' variance (exact) or the drawn one (sample)"),
              Localization.OPTIONAL),
          StochasticEnkf::read);

  private final Perturbations perturbations;

  /** Which observation covariance the gain uses. */
  public enum Perturbations {
    /** R itself; the perturbations are centred. */
    EXACT,
    /** The mean square of the perturbations as they were drawn (Tran et al. 2006). */
    SAMPLE
  }

  /** Only tiles can be localised, relaxed, rotated or inflated adaptively. */
  public StochasticEnkf(EnsembleOptions options, Perturbations perturbations, boolean isTiled) {
    super(options, isTiled);
    this.perturbations = perturbations;
  }

  private static StochasticEnkf read(Section method, MethodContext context) {
    EnsembleOptions options =
        EnsembleOptions.read(
            method, context, MethodContext.MOST_MEMBERS, method.has("localization"));
    Perturbations perturbations = method.choice("perturbations", Perturbations.class);
    boolean needsTiles = options.localization() != null || !options.inflation().isFixed();
    method.require(
        perturbations == Perturbations.EXACT || !needsTiles,
        "perturbations",
        "cannot be sample with localization, relaxation, rotate or adaptive-inflation; use exact");
    ObservationModel model = context.problem().observationModel();
    boolean suitsTiles =
        options.members() <= model.size()
            || (options.isAsynchronous() && options.members() <= Propagation.LONG_STATE)
            || Propagation.isLong(options.members(), context.problem().dimension());
    boolean isTiled = needsTiles || (suitsTiles && !needsObservationSpace(perturbations, model));
    return new StochasticEnkf(
        isTiled ? EnsembleOptions.read(method, context) : options, perturbations, isTiled);
  }

  /** The solution among the members whitens by R, so it needs R itself, and an inverse of it. */
  private static boolean needsObservationSpace(
      Perturbations perturbations, ObservationModel model) {
    return perturbations == Perturbations.SAMPLE || model.noise().isSingular();
  }

  @Override
  boolean perturbs() {
    return true;
  }

  /** By Woodbury's identity, the anomalies are transformed by (I + SᵀS)⁻¹(I + SᵀE). */
  @Override
  Update update(Update.Input forecast) {
    if (isLocalised()) {
      return forecast.local(
          (weights, tile) -> weights.perturbed(tile.observations().perturbations()));
    }
    return forecast.global(
        space ->
            space.isWellConditioned()
                ? space.byCholesky(factor -> Rows.each(space.perturbedIdentity(), factor::solve))
                : space.byEigenvectors(
                    (pair, j) -> (pair.vector()[j] + pair.products()[1 + j]) / pair.value()));
  }

  @Override
  Analysis<Belief> analyseNormal(Belief forecast, Observations observations, Cycle cycle) {
    if (!(forecast.ensemble() instanceof MemberBlocks blocks)) {
      return super.analyseNormal(forecast, observations, cycle);
    }
    Analysis<MemberBlocks> analysis;
    if (observations.size() < options.members()
        || needsObservationSpace(perturbations, observations.model())) {
      double inflation = observations.isEmpty() ? 1 : options.inflation().factor();
      boolean isSampled = perturbations == Perturbations.SAMPLE;
      analysis = ObservationSpaceGain.analyse(blocks, observations, isSampled, inflation, cycle);
    } else {
      // Replicates have made this batch longer than the ensemble.
      Analysis<Belief> tiled = super.analyseNormal(forecast, observations, cycle);
      Diagnostics found = tiled.diagnostics().get();
      Moments moments = ComponentMoments.gather(found.forecast());
      analysis =
          new Analysis<>(
              ((Tiles) tiled.belief().ensemble()).memberBlocks(options.lag().held(cycle.number())),
              new Diagnostics(moments, found.innovations(), found.logLikelihood()));
    }
    MemberBlocks members = analysis.belief();
    Belief belief = belief(members);
    IntFunction<Belief> past =
        k -> belief(new MemberBlocks(members.propagation(), members.state(k + 1), true));
    return new Analysis<>(
        belief, analysis.diagnostics(), options.lag().smoothed(cycle, past, belief));
  }

  @Override
  public Optional<String> refusal(Problem problem) {
    if (isTiled()) {
      return super.refusal(problem);
    }
    boolean isSampled = perturbations == Perturbations.SAMPLE;
    int values = isSampled ? problem.largestBatch() : problem.observationModel().size();
    if (options.members() > values
        || !needsObservationSpace(perturbations, problem.observationModel())) {
      return problem.unlessGaussian();
    }
    String lack = "needs more members than the %d observed values".formatted(values);
    return Optional.of(
        isSampled
            ? "with perturbations = sample "
                + lack
                + "; raise members, or use perturbations = exact"
            : "with a singular sensor variance " + lack);
  }

  @Override
  public Cost cost(Problem problem) {
    int members = options.members();
    if (isTiled() || problem.largestBatch() >= members) {
      return super.cost(problem);
    }
    double n = problem.dimension() * (1.0 + options.lag().held(problem.cycles()));
    double m = problem.largestBatch();
    return new Cost(
        members * (problem.typical().operations() + 12 * m * (n + m) + 150 * (n + m)),
        8.0 * members * (3 * n + 2 * m),
        8 * 12 * m * (n + m),
        propagation(problem.dimension()).blocks().count());
  }
}
