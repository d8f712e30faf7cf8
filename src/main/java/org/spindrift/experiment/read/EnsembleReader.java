package org.spindrift.experiment.read;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.spindrift.method.Filter;
import org.spindrift.method.Problem;
import org.spindrift.method.ensemble.FreeRun;
import org.spindrift.method.ensemble.Inflation;
import org.spindrift.method.ensemble.Localization;
import org.spindrift.method.ensemble.StochasticEnkf;
import org.spindrift.method.ensemble.grid.GridFilter;
import org.spindrift.method.ensemble.grid.Modes;
import org.spindrift.method.ensemble.grid.Sample;
import org.spindrift.method.ensemble.grid.TiledFreeRun;
import org.spindrift.model.TimeSteps;
import org.spindrift.settings.Key;
import org.spindrift.settings.Kind;
import org.spindrift.settings.Section;

/** Reads the ensemble Kalman filters and SEEK. */
public final class EnsembleReader {
  private static final int MOST_GRID_MEMBERS = 100_000;

  /** Beyond this many components, an ensemble of no more members than this is faster on tiles. */
  private static final int LONG_STATE = 1000;

  public static final List<Key> LOCALIZATION_KEYS =
      List.of(Key.required("half-width", "Gaspari-Cohn half-width c; the weight is zero from 2c"));
  public static final List<Key> EOF_KEYS =
      List.of(
          Key.optional(
              "samples", "100, or twice the rank", "snapshots of a free run from the prior"),
          Key.optional("interval", "that of the observations", "time between snapshots"));

  private static final Key SMALL_ENSEMBLE = Key.of("members", "20", "ensemble size");
  private static final List<Key> SHARED =
      Key.join(
          MethodReader.FIXED_LAG,
          MethodReader.INFLATION,
          Key.of(
              "adaptive-inflation",
              "false",
              "let the innovations steer the inflation, from the one given"),
          Key.of(
              "relaxation", "0", "share of the spread that an analysis took, which is given back"),
          Key.of("rotate", "false", "rotate the anomalies at random, keeping mean and covariance"));

  static final List<Kind<MethodReader.Context, Filter<?>>> KINDS =
      List.of(
          new Kind<>(
              "enkf",
              "the ensemble Kalman filter with perturbed observations",
              Key.join(
                  SHARED,
                  MethodReader.MEMBERS,
                  Key.of(
                      "perturbations",
                      "exact",
                      "the gain uses the sensors' variance (exact) or the drawn one (sample)"),
                  Key.optional(
                      "localization",
                      "none",
                      "analyse each component with the observations near it")),
              EnsembleReader::enkf),
          new Kind<>(
              "etkf",
              "the ensemble transform Kalman filter",
              Key.join(SHARED, SMALL_ENSEMBLE),
              (method, context) -> grid(method, false, null)),
          new Kind<>(
              "letkf",
              "the local ensemble transform Kalman filter",
              Key.join(
                  SHARED,
                  SMALL_ENSEMBLE,
                  Key.required("localization", "a section with half-width")),
              (method, context) -> grid(method, false, localization(method, context))),
          new Kind<>(
              "seek",
              "the singular evolutive extended Kalman filter; it leaves model noise out",
              List.of(
                  Key.optional("rank", "the dimension, up to 20", "number of error modes"),
                  Key.of("forgetting", "1", "the forecast covariance is divided by this"),
                  Key.of(
                      "start",
                      "prior",
                      "the first modes are those of the prior, or a free run's eofs"),
                  Key.of("eofs", "{}", "the free run, if start = eofs"),
                  MethodReader.INFLATION),
              EnsembleReader::seek));

  private EnsembleReader() {}

  private static Inflation widening(Section method) {
    return new Inflation(
        method.positive("inflation"),
        method.flag("adaptive-inflation"),
        method.within("relaxation", 0, 1),
        method.flag("rotate"));
  }

  private static GridFilter grid(
      Section method, boolean perturbs, @Nullable Localization localization) {
    return new GridFilter(
        new Sample(method.whole("members", 2, MOST_GRID_MEMBERS)),
        perturbs,
        localization,
        widening(method),
        MethodReader.lag(method));
  }

  private static Localization localization(Section method, MethodReader.Context context) {
    return new Localization(context.geometry(), halfWidth(method));
  }

  static double halfWidth(Section method) {
    return method.child("localization").allow(LOCALIZATION_KEYS).positive("half-width");
  }

  /**
   * The gain is made among the observations if they are the fewer, and otherwise among the members.
   */
  private static Filter<?> enkf(Section method, MethodReader.Context context) {
    Problem problem = context.problem();
    int members = method.whole("members", 2, MethodReader.MOST_MEMBERS);
    StochasticEnkf.Perturbations perturbations =
        method.choice("perturbations", StochasticEnkf.Perturbations.class);
    Inflation widening = widening(method);
    boolean isPlain =
        !method.has("localization")
            && !widening.isAdaptive()
            && widening.relaxation() == 0
            && !widening.rotates();
    if (perturbations == StochasticEnkf.Perturbations.SAMPLE && !isPlain) {
      throw method.error(
          "perturbations",
          "cannot be sample with localization, relaxation, rotate or adaptive-inflation; use"
              + " exact");
    }
    boolean suitsTiles = members <= problem.observationModel().size() || isLong(members, problem);
    if (isPlain
        && (!suitsTiles
            || perturbations == StochasticEnkf.Perturbations.SAMPLE
            || problem.observationModel().noise().isSingular())) {
      return new StochasticEnkf(
          members, perturbations, widening.inflation(), MethodReader.lag(method));
    }
    return grid(method, true, method.has("localization") ? localization(method, context) : null);
  }

  static Filter<?> free(int members, Problem problem) {
    return members > 1 && isLong(members, problem)
        ? new TiledFreeRun(members)
        : new FreeRun(members);
  }

  private static boolean isLong(int members, Problem problem) {
    return problem.dimension() > LONG_STATE && members <= LONG_STATE;
  }

  private static Filter<?> seek(Section method, MethodReader.Context context) {
    Problem problem = context.problem();
    int rank =
        method.has("rank")
            ? method.whole("rank", 1, Math.min(problem.dimension(), MOST_GRID_MEMBERS))
            : Math.min(problem.dimension(), 20);
    double forgetting = method.positive("forgetting");
    if (forgetting > 1) {
      throw method.wrong("forgetting", "a number above 0 and at most 1");
    }
    Section eofs = method.child("eofs").allow(EOF_KEYS);
    Modes.FreeRun run = null;
    if (method.oneOf("start", List.of("prior", "eofs")).equals("eofs")) {
      run =
          new Modes.FreeRun(
              eofs.has("samples")
                  ? eofs.whole("samples", rank + 1, 2 * MOST_GRID_MEMBERS)
                  : Math.max(100, 2 * rank),
              eofs.has("interval")
                  ? problem
                      .model()
                      .transition(
                          problem.typical().start(),
                          TimeSteps.read(eofs, "interval", problem.model()))
                  : problem.typical());
    } else if (method.has("eofs") && !method.has("start")) {
      throw method.error("eofs", "has no use unless start = eofs; add that, or remove it");
    }
    return new GridFilter(
        new Modes(rank, forgetting, run),
        false,
        null,
        new Inflation(method.positive("inflation"), false, 0, false));
  }
}
