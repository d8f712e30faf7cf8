package org.spindrift.method.ensemble;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Workspace;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.Law;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.ComponentEstimate;
import org.spindrift.method.Cost;
import org.spindrift.method.Cycle;
import org.spindrift.method.Filter;
import org.spindrift.method.Lag;
import org.spindrift.method.MethodContext;
import org.spindrift.method.Problem;
import org.spindrift.model.Model;
import org.spindrift.model.TimeSteps;
import org.spindrift.model.Transition;
import org.spindrift.observation.NormalQuadrature;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.Observations;
import org.spindrift.settings.Key;
import org.spindrift.settings.Kind;
import org.spindrift.settings.Section;

/**
 * The singular evolutive extended Kalman filter (Pham, Verron and Roubaud 1998). Its rows are the
 * state x, and then x plus each column s of a root of its low-rank covariance. The model moves each
 * row, so a column becomes M(x + s) − M(x), and the analysis is the ETKF's. Model noise has no
 * place among so few directions; the forgetting factor stands in for it.
 */
public final class Seek extends Etkf {
  public static final List<Key> EOF_KEYS =
      List.of(
          Key.optional(
              "samples", "100, or twice the rank", "snapshots of a free run from the prior"),
          Key.optional("interval", "that of the observations", "time between snapshots"));

  public static final Kind<MethodContext, Filter<?>> KIND =
      new Kind<>(
          "seek",
          "the singular evolutive extended Kalman filter; it leaves model noise out",
          List.of(
              Key.optional("rank", "the dimension, up to 20", "number of error modes"),
              Key.of("forgetting", "1", "the forecast covariance is divided by this"),
              Key.of(
                  "start",
                  "prior",
                  "where the initial modes come from: prior, or the eofs of a free run"),
              Key.of("eofs", "{}", "the free run, if start = eofs"),
              Inflation.FACTOR),
          Seek::read);

  private final double forgetting;
  private final ErrorModes.@Nullable Snapshots eofs;

  /** Without {@code eofs}, the first columns are the prior's leading modes. */
  public Seek(int rank, double forgetting, double inflation, ErrorModes.@Nullable Snapshots eofs) {
    super(new EnsembleOptions(rank + 1, null, Inflation.fixed(inflation), Lag.NONE));
    this.forgetting = forgetting;
    this.eofs = eofs;
  }

  private static Seek read(Section method, MethodContext context) {
    Problem problem = context.problem();
    int rank =
        method.has("rank")
            ? method.whole("rank", 1, Math.min(problem.dimension(), EnsembleOptions.MOST_MEMBERS))
            : Math.min(problem.dimension(), 20);
    double forgetting = method.positive("forgetting");
    if (forgetting > 1) {
      throw method.wrong("forgetting", "a number above 0 and at most 1");
    }
    Section eofs = method.child("eofs").allow(EOF_KEYS);
    boolean hasEofs = method.oneOf("start", List.of("prior", "eofs")).equals("eofs");
    method.require(
        hasEofs || !method.has("eofs") || method.has("start"),
        "eofs",
        "has no use unless start = eofs; add that, or remove it");
    ErrorModes.Snapshots run = null;
    if (hasEofs) {
      int most = 2 * EnsembleOptions.MOST_MEMBERS;
      int samples =
          eofs.has("samples") ? eofs.whole("samples", rank + 1, most) : Math.max(100, 2 * rank);
      Transition step = problem.typical();
      if (eofs.has("interval")) {
        Model model = problem.model();
        step = model.transition(step.start(), TimeSteps.read(eofs, "interval", model));
      }
      run = new ErrorModes.Snapshots(samples, step);
    }
    return new Seek(rank, forgetting, method.positive("inflation"), run);
  }

  @Override
  public Belief start(Law prior, Workspace workspace, Draws draws) {
    int dimension = prior.mean().length;
    if (eofs == null) {
      Workspace.Source<double[]> mode = ErrorModes.leading(prior.variance());
      return startFrom(
          dimension,
          workspace,
          row -> row == 0 ? prior.mean() : Vectors.plus(prior.mean(), 1, mode.make(row - 1)));
    }
    Propagation propagation = propagation(dimension);
    var tiles = eofs.tiles(options.members() - 1, prior, propagation.tiles(), workspace, draws);
    return belief(new Ensemble.Tiles(propagation, tiles, null));
  }

  @Override
  public Belief forecast(Belief belief, Transition transition, Cycle cycle) {
    return super.forecast(belief, transition.withoutNoise(), cycle);
  }

  /** The belief is normal, and a forecast's covariance is divided by the forgetting factor. */
  @Override
  public Moments predict(Belief belief, Observations observations) {
    ObservationModel model = observations.model();
    int[] read = ObservationPrediction.componentsRead(model);
    double[][] rows = belief.ensemble().select(read).reduce((block, own) -> own, Rows::stack);
    Anomalies modes = anomalies(rows, belief.ensemble() instanceof Ensemble.WholeMembers);
    double[] mean = Rows.column(ObservationPrediction.spread(rows, read, model), 0);
    return NormalQuadrature.predict(
        model, mean, ObservationPrediction.spread(modes.rows(), read, model));
  }

  @Override
  Anomalies anomalies(double[][] rows, boolean isToBeAnalysed) {
    return Anomalies.aboutFirst(rows, isToBeAnalysed ? 1 / Math.sqrt(forgetting) : 1);
  }

  @Override
  double divisor() {
    return 1;
  }

  @Override
  ComponentEstimate.Form form() {
    return ComponentEstimate.Form.NORMAL;
  }

  @Override
  public Cost cost(Problem problem) {
    Cost cost = super.cost(problem);
    double more = eofs == null ? 0 : 8.0 * eofs.samples() * problem.dimension();
    return new Cost(
        cost.operations(), cost.blockBytes() + more, cost.fixedBytes() + more, cost.blocks());
  }

  @Override
  public boolean canAugment() {
    return false;
  }
}
