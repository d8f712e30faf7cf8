package org.spindrift.experiment.read;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.spindrift.experiment.Estimation;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.Instrument;
import org.spindrift.experiment.Timetable;
import org.spindrift.experiment.settings.Arrangements;
import org.spindrift.experiment.settings.Key;
import org.spindrift.experiment.settings.Section;
import org.spindrift.io.Cells;
import org.spindrift.math.Covariance;
import org.spindrift.math.Moments;
import org.spindrift.math.Normal;
import org.spindrift.math.Vectors;
import org.spindrift.method.Filter;
import org.spindrift.method.Problem;
import org.spindrift.method.kalman.KalmanFilter;
import org.spindrift.method.learning.Augmented;
import org.spindrift.method.learning.Motion;
import org.spindrift.method.learning.Riders;
import org.spindrift.method.learning.Unknown;
import org.spindrift.method.learning.Unknowns;
import org.spindrift.model.Dynamics;

/** Reads one method of one experiment, with the keys that it is to learn. */
final class EstimateReader implements Estimation.Variants {
  static final List<Key> KEYS =
      List.of(
          Key.required("parameters", "the keys to learn, as [\"model.noise\"]"),
          Key.optional(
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
  private static final String PER_KEY = "one for each of its parameters";
  private static final String MODEL = "model.";

  private final Config config;
  private final String name;
  private final MethodReader.Context context;
  private final Function<Section, Experiment> experiments;
  private final Section estimate;
  private final Estimation.@Nullable By by;

  /** The experiment whose observations are learnt from. */
  private final Experiment lesson;

  EstimateReader(
      Config config,
      String name,
      MethodReader.Context context,
      Function<Section, Experiment> experiments) {
    this.config = config;
    this.name = name;
    this.context = context;
    this.experiments = experiments;
    Section method = method(config);
    estimate = method.child("estimate").allow(KEYS);
    if (!method.has("estimate")) {
      by = null;
    } else {
      by =
          estimate.has("by")
              ? estimate.choice("by", Estimation.By.class)
              : Estimation.By.LIKELIHOOD;
    }
    lesson = estimate.has("until") ? shortened() : context.experiment();
  }

  /** The experiment with every sensor cut off at estimate.until. */
  private Experiment shortened() {
    Experiment whole = context.experiment();
    if (whole.isTwin() || by == Estimation.By.ENSEMBLE) {
      throw estimate.error("until", "has no use in a twin or with by = ensemble; remove it");
    }
    long until = Period.read(estimate, whole.isDated()).until();
    ConfigValue written =
        config.getValue(ConfigUtil.joinPath("methods", name, "estimate", "until"));
    Config cut = config;
    for (Instrument sensor : whole.instruments()) {
      Section own = Section.root(config).child("sensors").child(sensor.name());
      if (until < Period.read(own, whole.isDated()).until()) {
        cut = cut.withValue(ConfigUtil.joinPath("sensors", sensor.name(), "until"), written);
      }
    }
    return experiments.apply(Section.root(cut));
  }

  private Section method(Config of) {
    return Section.root(of).child("methods").child(name);
  }

  /** The method with its keys as they are written. */
  Filter<?> filter() {
    return by == Estimation.By.ENSEMBLE ? augmented() : filter(config, context);
  }

  private Filter<?> filter(Config of, MethodReader.Context within) {
    return serving(MethodReader.read(method(of), within), within.problem());
  }

  /**
   * A table of matrices can change their structure, so each pattern of zeros in it is tried too.
   */
  void requireServed(Filter<?> filter, List<Timetable> tables) {
    for (Timetable table : tables) {
      Set<BitSet> patterns = new HashSet<>();
      for (int k = 0; k < table.times().length; k++) {
        double[] row = table.rows()[k];
        BitSet pattern = new BitSet();
        IntStream.range(0, row.length).filter(i -> row[i] != 0).forEach(pattern::set);
        if (row.length > 1 && patterns.add(pattern)) {
          serving(filter, context.experiment().problemAt(table.times()[k]));
        }
      }
    }
  }

  private Filter<?> serving(Filter<?> filter, Problem problem) {
    Optional<String> refusal = filter.refusal(problem);
    if (refusal.isPresent()) {
      throw Section.root(config).child("methods").error(name, refusal.get());
    }
    return filter;
  }

  List<String> riders() {
    return by == Estimation.By.ENSEMBLE ? UnknownReader.read(estimate, config).names() : List.of();
  }

  private Filter<?> augmented() {
    Section method = method(config);
    MethodReader.read(method, context);
    if (!Set.of("enkf", "etkf", "particle").contains(method.text("type"))
        || method.has("localization")) {
      throw estimate.error(
          "by",
          "can be ensemble only for enkf, etkf and particle without localization, since a parameter"
              + " has no place to be near; use one of those, or by = likelihood");
    }
    Unknowns unknowns = UnknownReader.read(estimate, config);
    Dynamics dynamics = context.problem().typical().dynamics();
    List<String> keys = new ArrayList<>();
    for (Unknown unknown : unknowns.all()) {
      String key = unknown.key().replaceFirst("^model\\.", "");
      if (!unknown.key().startsWith(MODEL)
          || unknown.form() != Unknown.Form.NUMBER
          || context.problem().model().step().isEmpty()
          || dynamics.with(key, unknown.numbers()[0]).isEmpty()) {
        throw estimate.error(
            "parameters",
            "names %s, but only single numbers in a stepped model's equations can ride in the state; use by = likelihood"
                .formatted(Cells.quoted(unknown.key())));
      }
      requireUnseen(unknown);
      keys.add(key);
    }
    Arrangements arrays = new Arrangements(estimate);
    Riders riders =
        new Riders(
            keys,
            new Normal(unknowns.numbers(), arrays.variance("variance", keys.size(), PER_KEY)),
            arrays.variance("noise", keys.size(), PER_KEY));
    Problem joined = riders.join(context.problem());
    return new Augmented<>(
        filter(config, new MethodReader.Context(context.experiment(), joined, context.geometry())),
        riders);
  }

  /** The sensors keep the written value of a key, whatever the members make of it. */
  private void requireUnseen(Unknown unknown) {
    double other = 1.25 * unknown.numbers()[0] + 0.125;
    Experiment moved =
        experiments.apply(
            Section.root(
                UnknownReader.written(
                    config, new Unknowns(List.of(unknown.with(new double[][] {{other}}))))));
    double[] probe = Vectors.affine(moved.prior().written().mean(), 1, 0.375);
    Moments state = new Moments(probe, new double[probe.length]);
    if (!Arrays.equals(
        moved.problem().sensor().expect(state).mean(),
        context.problem().sensor().expect(state).mean())) {
      throw estimate.error(
          "parameters",
          "names %s, which a sensor's formula reads; make it a state with the rate 0, or use by = likelihood"
              .formatted(Cells.quoted(unknown.key())));
    }
  }

  /** Null if nothing is learnt before the run. */
  @Nullable Estimation estimation() {
    if (by == null || by == Estimation.By.ENSEMBLE) {
      return null;
    }
    estimate.forbid(List.of("variance", "noise"), "has no use unless by = ensemble; remove it");
    if (context.experiment().instruments().stream()
        .anyMatch(each -> Double.isFinite(each.gate()))) {
      throw estimate.error(
          "parameters",
          "cannot be learnt beside a sensor's gate, whose outliers would decide them; remove the"
              + " gate, and keep those values out with missing or quality");
    }
    Unknowns start = UnknownReader.read(estimate, config);
    if (by == Estimation.By.EM) {
      requireLinear(start);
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

  private void requireLinear(Unknowns start) {
    Problem problem = context.problem();
    if (!problem.model().isLinear()
        || !problem.sensor().isLinear()
        || !(context.experiment().prior().written() instanceof Normal)) {
      throw estimate.error(
          "by",
          "can be em only with a linear model, linear sensors and a normal prior; use likelihood");
    }
    for (Unknown unknown : start.all()) {
      Optional<String> fault = emFault(unknown.key(), problem);
      if (fault.isPresent()) {
        throw estimate.error(
            "parameters",
            "names %s, which em cannot learn: %s; use by = likelihood"
                .formatted(Cells.quoted(unknown.key()), fault.get()));
      }
    }
  }

  private Optional<String> emFault(String key, Problem problem) {
    if (key.matches("model\\.(transition|drift|offset|noise)")) {
      if (!Motion.serves(problem.model())) {
        return Optional.of("the model changes with time");
      }
      return problem.typical().noise().isSingular()
          ? Optional.of("model.noise is singular")
          : Optional.empty();
    }
    List<String> path = ConfigUtil.splitPath(key);
    if (!key.matches("sensors\\..*\\.(variance|bias)") || path.size() != 3) {
      return Optional.of(
          "it learns the model's transition, drift, offset and noise, and sensors' variance and"
              + " bias");
    }
    Instrument instrument =
        context.experiment().instruments().stream()
            .filter(each -> each.name().equals(path.get(1)))
            .findFirst()
            .orElseThrow();
    Covariance noise =
        problem
            .sensor()
            .noise()
            .select(IntStream.range(instrument.first(), instrument.end()).toArray());
    if (noise.isSingular() || (!noise.isDiagonal() && hasOwnErrors(instrument))) {
      return Optional.of("the sensor's variance is singular, or not the same for every row");
    }
    return path.get(2).equals("variance") && hasOwnErrors(instrument)
        ? Optional.of("the sensor's values have variances of their own")
        : Optional.empty();
  }

  private boolean hasOwnErrors(Instrument instrument) {
    return context.experiment().schedule().series().stream()
        .anyMatch(series -> series.hasVariances(instrument));
  }

  @Override
  public Estimation.Variant candidate(Unknowns values) {
    Estimation.Variant variant = variant(values, lesson);
    return new Estimation.Variant(
        variant.experiment(),
        by == Estimation.By.EM ? new KalmanFilter(false, 1) : variant.filter().unsmoothed());
  }

  @Override
  public Estimation.Variant chosen(Unknowns values) {
    return variant(values, context.experiment());
  }

  private Estimation.Variant variant(Unknowns values, Experiment observed) {
    Config changed = UnknownReader.written(config, values);
    Experiment experiment = experiments.apply(Section.root(changed)).facing(observed);
    return new Estimation.Variant(
        experiment,
        filter(
            changed,
            new MethodReader.Context(experiment, experiment.problem(), context.geometry())));
  }
}
