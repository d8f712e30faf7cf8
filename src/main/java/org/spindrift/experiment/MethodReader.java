package org.spindrift.experiment;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigUtil;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.spindrift.experiment.grid.MemberFileReader;
import org.spindrift.geometry.Geometry;
import org.spindrift.io.files.Location;
import org.spindrift.math.statistics.EmpiricalLaw;
import org.spindrift.math.statistics.MemberSource;
import org.spindrift.method.Filter;
import org.spindrift.method.MethodContext;
import org.spindrift.method.Problem;
import org.spindrift.method.registry.MethodTypes;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.Sensor;
import org.spindrift.settings.InputWarnings;
import org.spindrift.settings.Key;
import org.spindrift.settings.Kind;
import org.spindrift.settings.Section;

/** Reads one method of one experiment by its type, and the keys that every type has. */
record MethodReader(
    Config config,
    String name,
    Experiment experiment,
    Problem problem,
    Geometry geometry,
    Location file) {
  static final List<Key> SHARED_KEYS =
      List.of(
          Key.optional(
              "forecast", "the top level's", "cycles to predict past the last observation"),
          Key.optional("reference", "the top level's", "the method to measure this one against"),
          Key.optional(
              "sensors",
              "all",
              "assimilate only these sensors; the withheld values of all sensors are still scored"),
          Key.optional("estimate", "keys to learn from the observations"));

  MethodReader with(Config config, Experiment experiment, Problem problem) {
    return new MethodReader(config, name, experiment, problem, geometry, file);
  }

  Section section() {
    return methods().child(name);
  }

  private Section methods() {
    return Section.root(config).child("methods");
  }

  boolean hasGate() {
    return experiment.sensors().stream().anyMatch(each -> Double.isFinite(each.gate()));
  }

  /** Refuses a method that cannot serve the problem. */
  Filter<?> filter(boolean isForLikelihood) {
    Filter<?> filter = uncheckedFilter(isForLikelihood);
    if (filter.takesErrorsAsNormal() && problem.unlessGaussian().isPresent()) {
      experiment.sensors().forEach(this::requireNormalForm);
    }
    methods().refuse(filter.refusal(problem), name, "%s");
    methods()
        .require(
            !filter.smooths() || !experiment.schedule().hasEarlierTimes(),
            name,
            "smooths, which it cannot do while analysis.every gathers rows from several times;"
                + " remove analysis, or the smoothing");
    methods()
        .require(
            filter.takesAnyOperator() || experiment.sensors().stream().noneMatch(Sensor::isPlaced),
            name,
            "cannot take values that are interpolated to their places; use an ensemble Kalman"
                + " filter, kalman, particle or free");
    if (filter.takesErrorsAsNormal()) {
      warnOfOtherErrors();
    }
    return filter;
  }

  private void warnOfOtherErrors() {
    BitSet ignored = ignored();
    for (Sensor sensor : experiment.sensors()) {
      Section own = Section.root(config).child("sensors").child(sensor.name());
      if (own.has("distribution")
          && !own.text("distribution").equals("normal")
          && !ignored.get(sensor.first())) {
        InputWarnings.add(
            "%s takes the errors of %s as normal with %s, though its distribution is %s; type ="
                + " particle uses that law itself.",
            name,
            ConfigUtil.joinPath("sensors", sensor.name()),
            modelOf(sensor).hasCounts() ? "the forecast count as their variance" : "their variance",
            own.text("distribution"));
      }
    }
  }

  private void requireNormalForm(Sensor sensor) {
    methods()
        .require(
            modelOf(sensor).asNormal().isPresent(),
            name,
            "cannot take %s as normal: it has the distribution that model.type = %s gives a sensor,"
                + " whose variance depends on the state; use type = particle",
            ConfigUtil.joinPath("sensors", sensor.name()),
            Section.root(config).child("model").text("type"));
  }

  private ObservationModel modelOf(Sensor sensor) {
    return problem
        .observationModel()
        .select(IntStream.range(sensor.first(), sensor.end()).toArray());
  }

  Filter<?> uncheckedFilter(boolean isForLikelihood) {
    Prior prior = experiment.prior();
    var context =
        new MethodContext(
            problem,
            geometry,
            prior::law,
            prior.beforeSpinUp() instanceof EmpiricalLaw stored ? stored.source().members() : 0,
            this::openEnsemble,
            experiment.sensors(),
            experiment.schedule().placed() != null || experiment.schedule().hasEarlierTimes(),
            experiment.seed(),
            isForLikelihood);
    return Kind.read(MethodTypes.ALL, SHARED_KEYS, section(), context);
  }

  private MemberSource openEnsemble(Section section) {
    return new MemberFileReader(Section.root(config).child("model"), file).read(section);
  }

  /** A table of matrices can change their structure, so each pattern of zeros in it is tried. */
  void requireServed(Filter<?> filter, ForcingTable table) {
    Set<BitSet> patterns = new HashSet<>();
    for (int k = 0; k < table.times().length; k++) {
      double[] row = table.rows()[k];
      BitSet pattern = new BitSet();
      IntStream.range(0, row.length).filter(i -> row[i] != 0).forEach(pattern::set);
      if (row.length > 1 && patterns.add(pattern)) {
        methods().refuse(filter.refusal(experiment.problemAt(table.times()[k])), name, "%s");
      }
    }
  }

  /** The entries of the sensors that the method does not use. */
  BitSet ignored() {
    List<String> names = experiment.sensors().stream().map(Sensor::name).toList();
    List<String> used = section().someOf("sensors", names);
    section().expect(!used.isEmpty(), "sensors", "some of " + String.join(", ", names));
    BitSet ignored = new BitSet(0);
    experiment.sensors().stream()
        .filter(each -> !used.contains(each.name()))
        .forEach(each -> ignored.set(each.first(), each.end()));
    return ignored;
  }
}
