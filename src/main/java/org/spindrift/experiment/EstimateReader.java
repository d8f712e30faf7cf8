package org.spindrift.experiment;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.spindrift.experiment.estimate.FreeParameters;
import org.spindrift.method.AugmentedFilter;
import org.spindrift.method.AugmentedParameters;
import org.spindrift.method.Filter;
import org.spindrift.method.kalman.KalmanFilter;
import org.spindrift.observation.Sensor;
import org.spindrift.observation.TimeRange;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/** Reads one method of one experiment, with its estimate section. */
final class EstimateReader implements Estimation.Variants {
  static final List<Key> KEYS =
      List.of(
          Key.required("parameters", "the keys to learn, as [\"model.noise\"]"),
          Key.of(
              "by",
              "likelihood",
              "em (linear models), likelihood (any key), or ensemble (they are appended to the"
                  + " state)"),
          Key.optional("until", "the whole record", "learn only from times before this one"),
          Key.of("iterations", "500", "the most iterations of em or likelihood"),
          Key.of("tolerance", "1e-10", "stop once the log-likelihood gains less than this"),
          Key.optional(
              "variance", "required by ensemble", "by ensemble: the prior variance of each key"),
          Key.of("noise", "0", "by ensemble: variance of their random walk over a unit of time"));

  private static final int MAX_FOR_LIKELIHOOD = 60;
  private static final int MAX_FOR_EM = 3000;

  private final Config config;
  private final String name;
  private final MethodReader.Context context;
  private final Function<Section, Experiment> readExperiment;
  private final Section estimate;
  private final Estimation.@Nullable By by;

  /** The experiment whose observations are learnt from. */
  private final Experiment training;

  EstimateReader(
      Config config,
      String name,
      MethodReader.Context context,
      Function<Section, Experiment> readExperiment) {
    this.config = config;
    this.name = name;
    this.context = context;
    this.readExperiment = readExperiment;
    Section method = methods(config).child(name);
    estimate = method.child("estimate").allow(KEYS);
    by = method.has("estimate") ? estimate.choice("by", Estimation.By.class) : null;
    training = estimate.has("until") ? trainingPeriod() : context.experiment();
  }

  /** The experiment with every sensor cut off at estimate.until. */
  private Experiment trainingPeriod() {
    Experiment whole = context.experiment();
    if (whole.isTwin() || by == Estimation.By.ENSEMBLE) {
      throw estimate.error("until", "has no use in a twin or with by = ensemble; remove it");
    }
    long until = TimeRange.read(estimate, whole.isDated()).until();
    ConfigValue written =
        config.getValue(ConfigUtil.joinPath("methods", name, "estimate", "until"));
    Config cut = config;
    for (Sensor sensor : whole.sensors()) {
      Section own = Section.root(config).child("sensors").child(sensor.name());
      if (until < TimeRange.read(own, whole.isDated()).until()) {
        cut = cut.withValue(ConfigUtil.joinPath("sensors", sensor.name(), "until"), written);
      }
    }
    return readExperiment.apply(Section.root(cut));
  }

  /** The method with its keys as they are written. */
  Filter<?> filter() {
    if (by != Estimation.By.ENSEMBLE) {
      return MethodReader.read(methods(config), name, context, false);
    }
    Section method = methods(config).child(name);
    Filter<?> plain = MethodReader.filter(method, context, false);
    AugmentedParameters augmented =
        new AugmentedParametersReader(config, context, readExperiment).read(plain, estimate);
    MethodReader.Context augmentedContext =
        new MethodReader.Context(
            context.experiment(), augmented.augment(context.problem()), context.geometry());
    return new AugmentedFilter<>(
        MethodReader.read(methods(config), name, augmentedContext, false),
        augmented,
        context.problem().dimension());
  }

  private static Section methods(Config of) {
    return Section.root(of).child("methods");
  }

  /** The parameters that are estimated as part of the state. */
  List<String> augmentedKeys() {
    return by == Estimation.By.ENSEMBLE
        ? FreeParameterReader.read(estimate, config).names()
        : List.of();
  }

  /** Null if nothing is learnt before the run. */
  @Nullable Estimation estimation() {
    if (by == null || by == Estimation.By.ENSEMBLE) {
      return null;
    }
    estimate.forbid(List.of("variance", "noise"), "has no use unless by = ensemble; remove it");
    if (context.hasGate()) {
      throw estimate.error(
          "parameters",
          "cannot be learnt beside a sensor's gate, whose outliers would decide them; remove the"
              + " gate, and keep those values out with missing or quality");
    }
    FreeParameters start = FreeParameterReader.read(estimate, config);
    if (by == Estimation.By.EM) {
      new EmRequirements(context).require(estimate, start);
    }
    boolean hasClosedForm = by == Estimation.By.EM && context.problem().model().step().isPresent();
    int limit = hasClosedForm ? MAX_FOR_EM : MAX_FOR_LIKELIHOOD;
    if (start.numbers().length > limit) {
      throw estimate.error(
          "parameters",
          "has %d numbers to learn, and the most here is %d; write a matrix as a list or one number"
              .formatted(start.numbers().length, limit));
    }
    if (candidate(start).filter().likelihood() == Filter.Likelihood.NONE) {
      throw estimate.error(
          "by",
          "cannot be likelihood, since this method gives none; learn with kalman, ekf, etkf, enkf"
              + " or particle, or use by = em");
    }
    return new Estimation(
        by,
        start,
        estimate.whole("iterations", 1, 1_000_000),
        estimate.positive("tolerance"),
        this);
  }

  /** EM learns from all the sensors, so that methods on some of them can share what it learnt. */
  @Override
  public Estimation.Variant candidate(FreeParameters values) {
    Estimation.Variant variant = variant(values, training, true);
    return by == Estimation.By.EM
        ? new Estimation.Variant(variant.experiment(), new KalmanFilter(1), new BitSet(0))
        : variant;
  }

  @Override
  public Estimation.Variant chosen(FreeParameters values) {
    return variant(values, context.experiment(), false);
  }

  private Estimation.Variant variant(
      FreeParameters values, Experiment observed, boolean isForLikelihood) {
    Config changed = FreeParameterReader.withValues(config, values);
    Experiment experiment =
        readExperiment.apply(Section.root(changed)).withObservationsOf(observed);
    return new Estimation.Variant(
        experiment,
        MethodReader.read(
            methods(changed),
            name,
            new MethodReader.Context(experiment, experiment.problem(), context.geometry()),
            isForLikelihood),
        MethodReader.ignored(methods(changed).child(name), experiment));
  }
}
