package org.spindrift.method.ensemble;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Split;
import org.spindrift.blocks.Workspace;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.EmpiricalLaw;
import org.spindrift.math.statistics.Law;
import org.spindrift.method.ComponentEstimate;
import org.spindrift.method.Cycle;
import org.spindrift.method.Filter;
import org.spindrift.method.Lag;
import org.spindrift.method.MethodContext;
import org.spindrift.method.ensemble.Ensemble.Tiles;
import org.spindrift.method.ensemble.local.Localization;
import org.spindrift.model.Bounds;
import org.spindrift.model.Transition;
import org.spindrift.settings.Key;
import org.spindrift.settings.Kind;
import org.spindrift.settings.Section;

/**
 * Ensemble optimal interpolation (Oke et al. 2002; Evensen 2003): one state x, whose background
 * covariance is a multiple B of a static ensemble's. The analysis x + BHᵀ(HBHᵀ + R)⁻¹(y − Hx) is
 * the mean of the ETKF's, if the members are x plus the static anomalies. So that is how the state
 * is held, and the transformed anomalies give the analysis variance. Only x is moved by the model.
 */
public final class Enoi extends EnsembleKalmanFilter {
  public static final Kind<MethodContext, Filter<?>> KIND =
      new Kind<>(
          "enoi",
          "ensemble optimal interpolation: one state, and the covariance of static members",
          List.of(
              Key.required("static", "a section with the static members' file"),
              Localization.OPTIONAL),
          Enoi::read);

  private final StaticMembers background;

  private Enoi(
      StaticMembers background, @Nullable Localization localization, SensorLocalization sensors) {
    super(
        new EnsembleOptions(
            background.source().members(),
            localization,
            Inflation.fixed(1),
            Lag.NONE,
            sensors,
            null,
            true));
    this.background = background;
  }

  private static Enoi read(Section method, MethodContext context) {
    Section own = method.child("static").allow(StaticMembers.KEYS);
    StaticMembers background =
        StaticMembers.read(own, context, own.has("weight") ? own.positive("weight") : 1);
    return method.has("localization")
        ? new Enoi(background, Localization.read(method, context), SensorLocalization.of(context))
        : new Enoi(background, null, SensorLocalization.NONE);
  }

  /**
   * The first forecast adds the anomalies, so a tile starts with any rows that have the right mean.
   */
  @Override
  public Belief start(Law prior, Workspace workspace, Draws draws) {
    if (prior instanceof EmpiricalLaw stored) {
      return belief(load(stored.source(), stored.source().members(), workspace));
    }
    Propagation propagation = propagation(prior.dimension());
    Blocks<double[][]> mean = workspace.create(1, block -> new double[][] {prior.mean()});
    return belief(Tiles.ofMembers(propagation, mean));
  }

  @Override
  public Belief forecast(Belief belief, Transition transition, Cycle cycle) {
    Propagation propagation = belief.ensemble().propagation();
    Split split = propagation.tiles();
    Tiles state =
        new Tiles(
            Propagation.oneByOne(1, split, Lag.NONE),
            belief
                .ensemble()
                .rows()
                .map((tile, rows) -> new double[][] {Anomalies.aboutMean(rows).centre()}),
            null);
    Ensemble moved =
        transition.isIdentity()
            ? state.clipped(transition.bounds())
            : state.forecast(transition.withoutNoise(), cycle);
    Blocks<double[][]> members =
        moved.rows().map((tile, rows) -> around(rows[0], background.read(split, tile)));
    return belief.with(new Tiles(propagation, members.cache(), null));
  }

  private double[][] around(double[] state, double[][] staticMembers) {
    double scale = Math.sqrt(background.weight());
    return Rows.each(
        Anomalies.aboutMean(staticMembers).rows(), anomaly -> Vectors.plus(state, scale, anomaly));
  }

  @Override
  Update update(Update.Input forecast) {
    return isLocalised()
        ? forecast.local((weights, tile) -> weights.squareRoot())
        : forecast.global(Etkf::symmetricRoot);
  }

  /** Only the state must keep to the bounds, so the members move with it. */
  @Override
  void clip(double[][] members, Bounds bounds) {
    double[] state = Anomalies.aboutMean(members).centre();
    double[] clipped = state.clone();
    bounds.clip(clipped);
    double[] change = Vectors.plus(clipped, -1, state);
    Arrays.stream(members).forEach(member -> Vectors.addScaled(member, 1, change));
  }

  @Override
  ComponentEstimate.Form form() {
    return ComponentEstimate.Form.NORMAL;
  }

  @Override
  public boolean canAugment() {
    return false;
  }
}
