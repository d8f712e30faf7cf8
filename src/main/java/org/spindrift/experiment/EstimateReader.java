package org.spindrift.experiment;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigUtil;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.spindrift.experiment.estimate.FreeParameter;
import org.spindrift.experiment.estimate.FreeParameterReader;
import org.spindrift.experiment.estimate.FreeParameters;
import org.spindrift.experiment.estimate.ParameterChecks;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.method.AugmentedFilter;
import org.spindrift.method.Filter;
import org.spindrift.method.Problem;
import org.spindrift.method.hmm.ForwardBackward;
import org.spindrift.method.kalman.KalmanFilter;
import org.spindrift.model.builtin.MarkovChain;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.TimeRange;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/** Reads a method's estimate section, and rebuilds the method with other values of its keys. */
public final class EstimateReader {
  static final List<Key> KEYS =
      List.of(
          Key.required(
              "parameters",
              "the keys to learn, or entries of them, as [\"model.noise\", \"model.offset[1]\"]"),
          Key.of(
              "by",
              "likelihood",
              "em (linear models and hmm), likelihood (any key), or ensemble (they are appended to"
                  + " the state)"),
          Key.optional("until", "the whole record", "learn only from times before this one"),
          Key.of("iterations", "500", "the most iterations of em or likelihood"),
          Key.of("tolerance", "1e-10", "stop once the log-likelihood gains less than this"),
          Key.optional(
              "variance", "required by ensemble", "by ensemble: the prior variance of each key"),
          Key.of("noise", "0", "by ensemble: variance of their random walk over a unit of time"));

  private static final int MAX_FOR_LIKELIHOOD = 60;
  private static final int MAX_FOR_EM = 3000;

  private final MethodReader method;
  private final Function<Config, Experiment> readExperiment;
  private final Section estimate;
  private final Estimation.@Nullable By by;

  /** The experiment whose observations are learnt from. */
  private final Experiment training;

  EstimateReader(MethodReader method, Function<Config, Experiment> readExperiment) {
    this.method = method;
    this.readExperiment = readExperiment;
    estimate = method.section().child("estimate").allow(KEYS);
    by = method.section().has("estimate") ? estimate.choice("by", Estimation.By.class) : null;
    training = estimate.has("until") ? trainingPeriod() : method.experiment();
  }

  /** The experiment with every sensor cut off at estimate.until. */
  private Experiment trainingPeriod() {
    Experiment whole = method.experiment();
    estimate.require(
        !whole.isTwin() && by != Estimation.By.ENSEMBLE,
        "until",
        "has no use in a twin or with by = ensemble; remove it");

    Config cut = method.config();
    Section sensors = Section.root(cut).child("sensors");
    for (String name : sensors.names()) {
      ZoneId zone = TimeRange.zone(sensors.child(name));
      long until = TimeRange.read(estimate, whole.isDated(), zone).until();
      if (until < TimeRange.read(sensors.child(name), whole.isDated()).until()) {
        cut = cut.withValue(ConfigUtil.joinPath("sensors", name, "until"), estimate.value("until"));
      }
    }
    return readExperiment.apply(cut);
  }

  private FreeParameters start() {
    return new FreeParameterReader(estimate, method.config(), KeyCatalogue::defaultValue).read();
  }

  /** The method with its keys as they are written. */
  Filter<?> filter() {
    if (by != Estimation.By.ENSEMBLE) {
      return method.filter(false);
    }
    estimate.require(
        method.uncheckedFilter(false).canAugment(),
        "by",
        "can be ensemble only for particle and the ensemble Kalman filters without localization,"
            + " since a parameter has no place to be near; use one of those, or by = likelihood");
    estimate.require(
        !method.section().has("sensors"),
        "by",
        "cannot be ensemble in a method that has sensors; remove one");
    Problem problem = method.problem();
    var parameters = new ParameterChecks(estimate, start(), problem).forEnsemble(this::isObserved);
    var augmented = method.with(method.config(), method.experiment(), parameters.augment(problem));
    return new AugmentedFilter<>(augmented.filter(false), parameters, problem.dimension());
  }

  /** Changes a parameter's value, and compares the sensors' predictions at an arbitrary state. */
  private boolean isObserved(FreeParameter parameter) {
    FreeParameter other = parameter.with(new double[][] {{1.25 * parameter.numbers()[0] + 0.125}});
    Experiment changed = readExperiment.apply(other.writtenInto(method.config()));
    double[] state = Vectors.affine(changed.prior().beforeSpinUp().mean(), 1, 0.375);
    return !Arrays.equals(predict(changed.problem(), state), predict(method.problem(), state));
  }

  private static double[] predict(Problem problem, double[] state) {
    ObservationModel sensors = problem.observationModel();
    return sensors.momentsOver(Rows.filled(state, 1), Vectors.ones(1), 1).signal().mean();
  }

  /** The parameters that are estimated as part of the state. */
  List<String> augmentedKeys() {
    return by == Estimation.By.ENSEMBLE ? start().names() : List.of();
  }

  /** Null if nothing is learnt before the run. */
  @Nullable Estimation estimation() {
    if (by == null || by == Estimation.By.ENSEMBLE) {
      return null;
    }
    estimate.forbid(List.of("variance", "noise"), "has no use unless by = ensemble; remove it");
    estimate.require(
        !method.hasGate(),
        "parameters",
        "cannot be learnt beside a sensor's gate, whose outliers would decide them; remove the"
            + " gate, and keep those values out with missing or quality");
    FreeParameters start = start();
    Experiment whole = method.experiment();
    ParameterChecks checks = new ParameterChecks(estimate, start, method.problem());
    if (by == Estimation.By.EM) {
      boolean asNormal = method.uncheckedFilter(true).takesErrorsAsNormal();
      checks.forEm(whole.prior().beforeSpinUp(), whole.sensors(), whole.schedule(), asNormal);
    }
    int limit = by == Estimation.By.EM && checks.hasClosedForm() ? MAX_FOR_EM : MAX_FOR_LIKELIHOOD;
    int count = start.numbers().length;
    estimate.require(
        count <= limit,
        "parameters",
        "has %d numbers to learn, and the most here is %d; write a matrix as a list or one number",
        count,
        limit);
    estimate.require(
        candidate(start).filter().likelihood() != Filter.Likelihood.NONE,
        "by",
        "cannot be likelihood, since this method gives none; learn with kalman, ekf, etkf, enkf"
            + " or particle, or use by = em");
    int iterations = estimate.whole("iterations", 1, 1_000_000);
    return new Estimation(by, start, iterations, estimate.positive("tolerance"), this);
  }

  /**
   * For a step of the search, with a method that computes only the likelihood. EM learns from all
   * the sensors, so that methods on some of them can share what it learnt.
   */
  public Estimation.Variant candidate(FreeParameters values) {
    Estimation.Variant variant = variant(values, training, true);
    if (by != Estimation.By.EM) {
      return variant;
    }
    boolean isChain = method.problem().typical().dynamics() instanceof MarkovChain;
    Filter<?> exact = isChain ? new ForwardBackward() : new KalmanFilter(1);
    return new Estimation.Variant(variant.experiment(), exact, new BitSet(0));
  }

  /** For the run after the search, with the method as the file has it. */
  public Estimation.Variant chosen(FreeParameters values) {
    return variant(values, method.experiment(), false);
  }

  private Estimation.Variant variant(
      FreeParameters values, Experiment observed, boolean isForLikelihood) {
    Config config = method.config();
    for (FreeParameter parameter : values.all()) {
      config = parameter.writtenInto(config);
    }
    Experiment experiment = readExperiment.apply(config).withObservationsOf(observed);
    MethodReader changed = method.with(config, experiment, experiment.problem());
    return new Estimation.Variant(experiment, changed.filter(isForLikelihood), changed.ignored());
  }
}
