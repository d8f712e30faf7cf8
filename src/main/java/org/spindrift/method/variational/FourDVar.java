package org.spindrift.method.variational;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.blocks.Workspace;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.linalg.ArrayKeys;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.Law;
import org.spindrift.math.statistics.Moments;
import org.spindrift.math.statistics.Normal;
import org.spindrift.method.Analysis;
import org.spindrift.method.ComponentEstimate;
import org.spindrift.method.Cost;
import org.spindrift.method.Cycle;
import org.spindrift.method.Diagnostics;
import org.spindrift.method.Estimate;
import org.spindrift.method.Filter;
import org.spindrift.method.Innovations;
import org.spindrift.method.MethodContext;
import org.spindrift.method.Problem;
import org.spindrift.model.Transition;
import org.spindrift.observation.Observations;
import org.spindrift.settings.Key;
import org.spindrift.settings.Kind;
import org.spindrift.settings.Section;

/**
 * 4D-Var (Le Dimet and Talagrand 1986), under a strong constraint if the model has no noise, and
 * otherwise under a weak one. A window ends after every {@code shift} cycles, and at the last.
 *
 * @param window the most cycles in a window
 * @param reuses whether a window fits all its observations, or only those that its background does
 *     not hold already
 * @param first the background of the first window
 * @param later the background of the others
 */
public record FourDVar(
    int window,
    int shift,
    boolean reuses,
    BackgroundCovariance first,
    BackgroundCovariance later,
    IncrementalMinimiser minimiser)
    implements Filter<FourDVar.Belief> {
  public static final Kind<MethodContext, Filter<?>> KIND =
      new Kind<>(
          "4dvar",
          "incremental 4D-Var: a strong constraint without model noise, and a weak one with it",
          List.of(
              Key.optional("window", "the whole record", "cycles in a window"),
              Key.optional("shift", "window", "cycles from one window's end to the next one's"),
              Key.of(
                  "reuse",
                  "true",
                  "a window fits all its observations; false for just the new ones"),
              Key.optional(
                  "background",
                  "prior.variance",
                  "background variance at the start of each window after the first"),
              Key.optional(
                  "climatology",
                  "none",
                  "in place of background: this factor times the covariance of a free run"),
              Key.of("iterations", "50", "the most linearisations (outer iterations) of a window"),
              Key.of(
                  "tolerance",
                  "1e-5",
                  "stop once a step is shorter than this, in posterior standard deviations"),
              Key.of("smooth", "true", "4D-Var always writes the smoothed stage")),
          FourDVar::read);

  /**
   * Where the trajectory stands.
   *
   * @param windowStart the background state of the next window
   * @param state at the present cycle
   * @param modelErrors those that the last window found where the next one overlaps it
   */
  public record Belief(double[] windowStart, double[] state, List<double[]> modelErrors) {
    private static Belief at(double[] state) {
      return new Belief(state, state, List.of());
    }
  }

  private static FourDVar read(Section method, MethodContext context) {
    method.require(
        method.flag("smooth"),
        "smooth",
        "cannot be false, since 4D-Var finds trajectories; remove it");
    if (!method.has("window")) {
      method.forbid(
          List.of("shift", "reuse", "background", "climatology"),
          "has no use over the whole record; set window, or remove it");
    }
    method.require(
        !context.hasGate(),
        "type",
        "cannot be 4dvar beside a sensor's gate, which needs a forecast variance");
    int window = method.has("window") ? method.whole("window", 1, 100_000_000) : Integer.MAX_VALUE;
    Problem problem = context.problem();
    MethodContext.PriorSource prior = context.prior();
    BackgroundCovariance first = () -> prior.law().variance();
    BackgroundCovariance later = first;
    method.atMostOne("background", "climatology");
    if (method.has("climatology")) {
      double factor = method.positive("climatology");
      later = BackgroundCovariance.climatology(factor, prior, problem.typical(), context.seed());
    } else if (method.has("background")) {
      String size = "one for each component of the model";
      Covariance variance = new ArrayKeys(method).variance("background", problem.dimension(), size);
      later = () -> variance;
    }
    int shift = method.has("shift") ? method.whole("shift", 1, window) : window;
    int iterations = method.whole("iterations", 1, 1_000_000);
    var minimiser = new IncrementalMinimiser(iterations, method.positive("tolerance"));
    return new FourDVar(window, shift, method.flag("reuse"), first, later, minimiser);
  }

  @Override
  public Belief start(Law prior, Workspace workspace, Draws draws) {
    return Belief.at(prior.mean());
  }

  @Override
  public Belief forecast(Belief belief, Transition transition, Cycle cycle) {
    double[] state = belief.state.clone();
    transition.withoutNoise().advance(state, cycle.draws().stream(Draws.Purpose.MODEL_NOISE, 0));
    return new Belief(belief.windowStart, state, belief.modelErrors);
  }

  @Override
  public Moments predict(Belief belief, Observations observations) {
    return Moments.point(observations.gaussian().predict(belief.state));
  }

  @Override
  public Analysis<Belief> analyse(Belief forecast, Observations observations, Cycle cycle) {
    var innovations = Innovations.of(observations, predict(forecast, observations));
    var diagnostics = new Diagnostics(Moments.point(forecast.state), innovations, Double.NaN);
    if (cycle.isPastEnd() || (cycle.number() % shift != 0 && !cycle.isLast())) {
      return new Analysis<>(forecast, () -> diagnostics, List.of(), true);
    }
    int fresh = (cycle.number() - 1) % shift + 1;
    Covariance variance = (fresh == cycle.number() ? first : later).variance();
    Normal background = new Normal(forecast.windowStart, variance);
    List<Cycle.Input> inputs = NormalInputs.of(background, cycle.window().get());
    AssimilationWindow cost =
        reuses
            ? AssimilationWindow.of(background, List.of(), inputs, 0)
            : AssimilationWindow.of(
                background, forecast.modelErrors, inputs, inputs.size() - fresh);
    IncrementalMinimiser.Outcome outcome = minimiser.minimise(cost);
    List<double[]> states = cost.cycleEnds().stream().map(outcome.best()::state).toList();
    int finished = cycle.isLast() ? inputs.size() : Math.max(0, inputs.size() - (window - shift));
    List<double[]> modelErrors = outcome.best().modelErrorsAfter(cost.cycleEnds().get(finished));
    return new Analysis<>(
        new Belief(states.get(finished), states.get(inputs.size()), modelErrors),
        () -> diagnostics.with(outcome.minimisation()),
        states.subList(1, finished + 1).stream().map(Belief::at).toList());
  }

  @Override
  public Estimate estimate(Belief belief) {
    return ComponentEstimate.of(ComponentEstimate.Form.POINT, Moments.point(belief.state));
  }

  @Override
  public Blocks<double[][]> save(Belief belief) {
    double[][] states = {belief.windowStart, belief.state};
    double[][] errors = belief.modelErrors.toArray(double[][]::new);
    return MemoryWorkspace.SERIAL.single(Rows.stack(states, errors));
  }

  @Override
  public Belief restore(Blocks<double[][]> saved, int dimension) {
    double[][] rows = saved.only();
    return new Belief(rows[0], rows[1], Arrays.asList(rows).subList(2, rows.length));
  }

  @Override
  public Optional<String> refusal(Problem problem) {
    if (problem.observationModel().noise().isSingular()) {
      return Optional.of("needs a positive definite sensor variance; give every value some error");
    }
    return problem.unlessGaussian().or(problem::unlessDifferentiable);
  }

  @Override
  public Cost cost(Problem problem) {
    double n = problem.dimension();
    double cycles = Math.min(window, problem.cycles());
    Transition typical = problem.typical();
    double states = typical.subintervals() * (2.0 * typical.stepsPerSubinterval() + 16);
    double operations = 3000 * (typical.withoutNoise().operations() + 20 * n) * cycles;
    double perCycle = states * (n + 4) + 8.0 * problem.observationModel().size();
    double doubles = cycles * perCycle + 30 * n + later.doubles(problem.dimension());
    doubles += NormalInputs.needFilter(problem.observationModel()) ? 10 * n * n : 0;
    return new Cost(operations / Math.min(shift, cycles), 0, 8 * doubles, 1);
  }

  @Override
  public boolean takesErrorsAsNormal() {
    return true;
  }

  @Override
  public Likelihood likelihood() {
    return Likelihood.NONE;
  }

  @Override
  public boolean smooths() {
    return true;
  }
}
