package org.spindrift.experiment.read;

import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.spindrift.experiment.Estimation;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.ExperimentReader;
import org.spindrift.experiment.ForcingTable;
import org.spindrift.geometry.Geometry;
import org.spindrift.method.BackwardKernelFilter;
import org.spindrift.method.BackwardSmoother;
import org.spindrift.method.Filter;
import org.spindrift.method.Lag;
import org.spindrift.method.Problem;
import org.spindrift.method.Selective;
import org.spindrift.method.baseline.Baseline;
import org.spindrift.method.baseline.Interpolation;
import org.spindrift.method.hmm.ForwardBackward;
import org.spindrift.method.kalman.KalmanFilter;
import org.spindrift.observation.Sensor;
import org.spindrift.settings.Key;
import org.spindrift.settings.Kind;
import org.spindrift.settings.Section;

/** The values of a method's type, and the keys that every type has. */
public final class MethodReader {
  static final int MOST_MEMBERS = 2_000_000_000;
  static final int MOST_CYCLES = 100_000_000;
  static final Key INFLATION = Key.of("inflation", "1", "factor on the analysis anomalies");
  static final Key MEMBERS = Key.of("members", "100", "ensemble size");

  private static final int DEFAULT_LAG = 20;
  private static final Key SMOOTH = Key.of("smooth", "false", "also write the smoothed stage");
  private static final Key WHOLE_LAG =
      Key.optional("lag", "the whole record", "later cycles that a smoothed estimate sees");
  static final List<Key> FIXED_LAG =
      List.of(
          SMOOTH,
          Key.of("lag", String.valueOf(DEFAULT_LAG), "later cycles that a smoothed estimate sees"));

  public static final List<Key> SHARED_KEYS =
      List.of(
          Key.optional(
              "forecast", "the top level's", "cycles to predict past the last observation"),
          Key.optional("reference", "the top level's", "the method to measure this one against"),
          Key.optional("sensors", "all", "use only these sensors; all withheld values still score"),
          Key.optional("estimate", "none", "keys to learn from the observations"));

  /** What a method's keys are read against. */
  public record Context(Experiment experiment, Problem problem, Geometry geometry) {
    boolean hasGate() {
      return experiment.sensors().stream().anyMatch(each -> Double.isFinite(each.gate()));
    }
  }

  private static final List<Kind<Context, Filter<?>>> OWN =
      List.of(
          new Kind<>(
              "kalman",
              "the exact filter for linear models, in square-root form",
              List.of(INFLATION, SMOOTH, WHOLE_LAG),
              (method, context) ->
                  smoothing(method, new KalmanFilter(false, method.positive("inflation")))),
          new Kind<>(
              "ekf",
              "the extended Kalman filter",
              List.of(INFLATION, SMOOTH, WHOLE_LAG),
              (method, context) ->
                  smoothing(method, new KalmanFilter(true, method.positive("inflation")))),
          new Kind<>(
              "forward-backward",
              "the exact filter and smoother of model.type = hmm",
              List.of(Key.of("smooth", "true", SMOOTH.meaning()), WHOLE_LAG),
              (method, context) -> smoothing(method, new ForwardBackward())),
          VariationalReader.KIND,
          new Kind<>(
              "persistence",
              "a baseline: each component keeps its last observed value",
              List.of(),
              (method, context) -> new Baseline(null)),
          new Kind<>(
              "interpolation",
              "a baseline: linear in model.geometry, between the components that a cycle observes",
              List.of(),
              (method, context) ->
                  new Baseline(
                      new Interpolation(context.geometry(), context.problem().model().labels()))),
          new Kind<>(
              "free",
              "an ensemble that ignores the observations",
              List.of(MEMBERS),
              (method, context) ->
                  EnsembleReader.free(
                      method.whole("members", 1, MOST_MEMBERS), context.problem())));

  private MethodReader() {}

  public static List<Kind<Context, Filter<?>>> kinds() {
    return Stream.of(OWN, EnsembleReader.KINDS, ParticleReader.KINDS)
        .flatMap(List::stream)
        .toList();
  }

  /** Refuses a method that cannot serve the problem. */
  static Filter<?> read(Section methods, String name, Context context) {
    Filter<?> filter = filter(methods.child(name), context);
    requireServed(methods, name, filter, context.problem());
    return filter;
  }

  /** For a method that will meet another problem than the context's. */
  static void checkKeys(Section method, Context context) {
    filter(method, context);
  }

  /** A table of matrices can change their structure, so each pattern of zeros in it is tried. */
  public static void requireServed(
      Section methods, String name, Filter<?> filter, ExperimentReader.Read read) {
    for (ForcingTable table : read.forcing()) {
      Set<BitSet> patterns = new HashSet<>();
      for (int k = 0; k < table.times().length; k++) {
        double[] row = table.rows()[k];
        BitSet pattern = new BitSet();
        IntStream.range(0, row.length).filter(i -> row[i] != 0).forEach(pattern::set);
        if (row.length > 1 && patterns.add(pattern)) {
          requireServed(methods, name, filter, read.experiment().problemAt(table.times()[k]));
        }
      }
    }
  }

  private static void requireServed(
      Section methods, String name, Filter<?> filter, Problem problem) {
    Optional<String> refusal = filter.refusal(problem);
    if (refusal.isPresent()) {
      throw methods.error(name, refusal.get());
    }
  }

  private static Filter<?> filter(Section method, Context context) {
    Filter<?> filter = Kind.read(kinds(), SHARED_KEYS, method, context);
    return method.has("sensors")
        ? new Selective<>(filter, ignored(method, context.experiment().sensors()))
        : filter;
  }

  private static BitSet ignored(Section method, List<Sensor> sensors) {
    List<String> names = sensors.stream().map(Sensor::name).toList();
    List<String> used = method.someOf("sensors", names);
    if (used.isEmpty()) {
      throw method.wrong("sensors", "some of " + String.join(", ", names));
    }
    Section estimate = method.child("estimate");
    if (estimate.has("by")
        && estimate.choice("by", Estimation.By.class) == Estimation.By.ENSEMBLE) {
      throw estimate.error("by", "cannot be ensemble in a method that has sensors; remove one");
    }
    BitSet ignored = new BitSet();
    sensors.stream()
        .filter(each -> !used.contains(each.name()))
        .forEach(each -> ignored.set(each.first(), each.end()));
    return ignored;
  }

  private static <B> Filter<?> smoothing(Section method, BackwardKernelFilter<B> filter) {
    Lag lag = lag(method, Lag.WHOLE_RECORD);
    return lag.equals(Lag.NONE) ? filter : new BackwardSmoother<>(filter, lag);
  }

  static Lag lag(Section method) {
    return lag(method, new Lag(DEFAULT_LAG));
  }

  private static Lag lag(Section method, Lag fallback) {
    Lag lag = method.has("lag") ? new Lag(method.whole("lag", 1, MOST_CYCLES)) : fallback;
    if (method.has("lag") && !method.has("smooth") && !method.flag("smooth")) {
      throw method.error("lag", "has no use unless smooth = true; add that, or remove it");
    }
    return method.flag("smooth") ? lag : Lag.NONE;
  }
}
