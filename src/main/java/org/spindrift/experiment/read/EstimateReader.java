package org.spindrift.experiment.read;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.spindrift.experiment.Estimation;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.FreeParameters;
import org.spindrift.method.AugmentedFilter;
import org.spindrift.method.AugmentedParameters;
import org.spindrift.method.Filter;
import org.spindrift.method.kalman.KalmanFilter;
import org.spindrift.observation.Sensor;
import org.spindrift.observation.TimeRange;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/** Reads one method of one experiment, with the keys that it is to learn. */
public final class EstimateReader implements Estimation.Variants {
  public static final List<Key> KEYS =
      List.of(
          Key.required("parameters", "the keys to learn, as [\"model.noise\"]"),
          Key.of(
              "by",
              "likelihood",
              "em (linear models), likelihood (any key), or ensemble (they ride in the state)"),
          Key.optional("until", "the whole record", "learn only from times before this one"),
          Key.of("iterations", "500", "the most iterations of em or likelihood"),
          Key.of("tolerance", "1e-10", "stop once the log-likelihood gains less than this"),
          Key.optional("variance", "required by ensemble", "of the keys' first values"),
          Key.of("noise", "0", "by ensemble: variance of their random walk over a unit of time"));

  private static final int MOST_FOR_LIKELIHOOD = 60;
  private static final int MOST_FOR_EM = 3000;

  private final Config config;
  private final String name;
  private final MethodReader.Context context;
  private final Function<Section, Experiment> experiments;
  private final Section estimate;
  private final Estimation.@Nullable By by;

  /** The experiment whose observations are learnt from. */
  private final Experiment lesson;

  public EstimateReader(
      Config config,
      String name,
      MethodReader.Context context,
      Function<Section, Experiment> experiments) {
    this.config = config;
    this.name = name;
    this.context = context;
    this.experiments = experiments;
    Section method = methods(config).child(name);
    estimate = method.child("estimate").allow(KEYS);
    by = method.has("estimate") ? estimate.choice("by", Estimation.By.class) : null;
    lesson = estimate.has("until") ? shortened() : context.experiment();
  }

  /** The experiment with every sensor cut off at estimate.until. */
  private Experiment shortened() {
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
    return experiments.apply(Section.root(cut));
  }

  /** The method with its keys as they are written. */
  public Filter<?> filter() {
    if (by != Estimation.By.ENSEMBLE) {
      return MethodReader.read(methods(config), name, context, false);
    }
    Section method = methods(config).child(name);
    MethodReader.checkKeys(method, context);
    AugmentedParameters riders =
        new AugmentedParametersReader(config, context, experiments).read(method, estimate);
    MethodReader.Context joined =
        new MethodReader.Context(
            context.experiment(), riders.augment(context.problem()), context.geometry());
    return new AugmentedFilter<>(
        MethodReader.read(methods(config), name, joined, false),
        riders,
        context.problem().dimension());
  }

  private static Section methods(Config of) {
    return Section.root(of).child("methods");
  }

  public List<String> riders() {
    return by == Estimation.By.ENSEMBLE ? UnknownReader.read(estimate, config).names() : List.of();
  }

  /** Null if nothing is learnt before the run. */
  public @Nullable Estimation estimation() {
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
    FreeParameters start = UnknownReader.read(estimate, config);
    if (by == Estimation.By.EM) {
      new EmScope(context).require(estimate, start);
    }
    boolean isClosed = by == Estimation.By.EM && context.problem().model().step().isPresent();
    int most = isClosed ? MOST_FOR_EM : MOST_FOR_LIKELIHOOD;
    if (start.numbers().length > most) {
      throw estimate.error(
          "parameters",
          "has %d numbers to learn, and the most here is %d; write a matrix as a list or one number"
              .formatted(start.numbers().length, most));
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
    Estimation.Variant variant = variant(values, lesson, true);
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
    Config changed = UnknownReader.written(config, values);
    Experiment experiment = experiments.apply(Section.root(changed)).facing(observed);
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
