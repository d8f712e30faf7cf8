package org.spindrift.method.ensemble;

import java.util.Arrays;
import java.util.Optional;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.method.Analysis;
import org.spindrift.method.ComponentMoments;
import org.spindrift.method.Cost;
import org.spindrift.method.Cycle;
import org.spindrift.method.Diagnostics;
import org.spindrift.method.Filter;
import org.spindrift.method.MethodContext;
import org.spindrift.method.Problem;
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
    EnsembleOptions options = EnsembleOptions.read(method, context, MethodContext.MOST_MEMBERS);
    Perturbations perturbations = method.choice("perturbations", Perturbations.class);
    boolean needsTiles = options.localization() != null || !options.inflation().isFixed();
    if (perturbations == Perturbations.SAMPLE && needsTiles) {
      throw method.error(
          "perturbations",
          "cannot be sample with localization, relaxation, rotate or adaptive-inflation; use"
              + " exact");
    }
    ObservationModel model = context.problem().observationModel();
    boolean suitsTiles =
        options.members() <= model.size()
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
    Localization localization = options().localization();
    if (localization != null) {
      return forecast.local(
          localization,
          (solver, domain) ->
              solver.perturbed(
                  domain.from(),
                  domain.to(),
                  domain.anomalies(),
                  domain.observations(),
                  domain.perturbations()));
    }
    return forecast.global(
        space ->
            space.isWellConditioned()
                ? space.byCholesky(factor -> transform(space, factor))
                : space.byEigenvectors(
                    (pair, j) -> (pair.vector()[j] + pair.products()[1 + j]) / pair.value()));
  }

  private static double[][] transform(EnsembleSpace space, Covariance factor) {
    double[][] transform = Rows.identity(factor.size());
    Arrays.setAll(
        transform,
        j ->
            factor.whitenedTransposed(
                factor.whitened(Vectors.plus(transform[j], 1, space.projectedPerturbation(j)))));
    return transform;
  }

  @Override
  public Analysis<Belief> analyse(Belief forecast, Observations observations, Cycle cycle) {
    if (!(forecast.ensemble instanceof Ensemble.MemberBlocks blocks)) {
      return super.analyse(forecast, observations, cycle);
    }
    Ensemble.MemberBlocks analysis;
    Diagnostics diagnostics;
    if (observations.size() < options().members()
        || needsObservationSpace(perturbations, observations.model())) {
      ObservationSpaceGain gain =
          new ObservationSpaceGain(blocks, observations, perturbations, cycle.draws());
      analysis =
          gain.apply(observations.isEmpty() ? 1 : options().inflation().factor(), cycle.bounds());
      diagnostics = gain.diagnostics();
    } else {
      // Replicates have made this batch longer than the ensemble.
      Analysis<Belief> tiled = super.analyse(forecast, observations, cycle);
      Diagnostics found = tiled.diagnostics().get();
      diagnostics =
          new Diagnostics(
              ComponentMoments.gather(found.forecast()),
              found.innovations(),
              found.logLikelihood());
      analysis = tiled.belief().ensemble.tiles().memberBlocks(options().lag().held(cycle.number()));
    }
    Belief belief = belief(analysis);
    return new Analysis<>(
        belief,
        () -> diagnostics,
        options().lag().smoothed(cycle, k -> belief(analysis.state(k)), belief));
  }

  @Override
  public Optional<String> refusal(Problem problem) {
    if (isTiled()) {
      return super.refusal(problem);
    }
    if (perturbations == Perturbations.SAMPLE && options().members() <= problem.largestBatch()) {
      return Optional.of(
          "with perturbations = sample needs more members than the %d observed values;"
                  .formatted(problem.largestBatch())
              + " raise members, or use perturbations = exact");
    }
    int values = problem.observationModel().size();
    return problem.observationModel().noise().isSingular() && options().members() <= values
        ? Optional.of(
            "with a singular sensor variance needs more members than the %d observed values"
                .formatted(values))
        : problem.unlessGaussian();
  }

  @Override
  public Cost cost(Problem problem) {
    int members = options().members();
    if (isTiled() || problem.largestBatch() >= members) {
      return super.cost(problem);
    }
    double n = problem.dimension() * (1.0 + options().lag().held(problem.cycles()));
    double m = problem.largestBatch();
    return new Cost(
        members * (problem.typical().operations() + 12 * m * (n + m) + 150 * (n + m)),
        8.0 * members * (3 * n + 2 * m),
        8 * 12 * m * (n + m),
        propagation(problem.dimension()).blocks().count());
  }
}
