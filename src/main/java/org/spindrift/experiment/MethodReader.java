package org.spindrift.experiment;

import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.spindrift.geometry.Geometry;
import org.spindrift.method.Filter;
import org.spindrift.method.MethodContext;
import org.spindrift.method.Problem;
import org.spindrift.method.registry.MethodTypes;
import org.spindrift.observation.Sensor;
import org.spindrift.settings.Key;
import org.spindrift.settings.Kind;
import org.spindrift.settings.Section;

/** Reads a method by its type, and the keys that every type has. */
final class MethodReader {

  static final List<Key> SHARED_KEYS =
      List.of(
          Key.optional(
              "forecast", "the top level's", "cycles to predict past the last observation"),
          Key.optional("reference", "the top level's", "the method to measure this one against"),
          Key.optional(
              "sensors",
              "all",
              "assimilate only these sensors; the withheld values of all sensors are still scored"),
          Key.optional("estimate", "none", "keys to learn from the observations"));

  /** An experiment, with what its methods' keys are read against. */
  record Context(Experiment experiment, Problem problem, Geometry geometry) {
    boolean hasGate() {
      return experiment.sensors().stream().anyMatch(each -> Double.isFinite(each.gate()));
    }
  }

  private MethodReader() {}

  /** Refuses a method that cannot serve the problem. */
  static Filter<?> read(Section methods, String name, Context context, boolean isForLikelihood) {
    Filter<?> filter = filter(methods.child(name), context, isForLikelihood);
    requireServed(methods, name, filter, context.problem());
    return filter;
  }

  /** A table of matrices can change their structure, so each pattern of zeros in it is tried. */
  static void requireServed(
      Section methods, String name, Filter<?> filter, ExperimentReader.Result read) {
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

  /** Without asking whether it can serve the problem. */
  static Filter<?> filter(Section method, Context context, boolean isForLikelihood) {
    Experiment experiment = context.experiment();
    return Kind.read(
        MethodTypes.ALL,
        SHARED_KEYS,
        method,
        new MethodContext(
            context.problem(),
            context.geometry(),
            experiment.prior()::law,
            experiment.seed(),
            context.hasGate(),
            isForLikelihood));
  }

  /** The entries of the sensors that a method does not use. */
  static BitSet ignored(Section method, Experiment experiment) {
    if (!method.has("sensors")) {
      return new BitSet(0);
    }
    List<Sensor> sensors = experiment.sensors();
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
}
