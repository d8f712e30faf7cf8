package org.spindrift.experiment;

import static org.spindrift.settings.CanonicalText.isWithin;
import static org.spindrift.settings.TextValues.quoted;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigUtil;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.spindrift.experiment.data.Schedule;
import org.spindrift.experiment.data.SeriesGroups;
import org.spindrift.experiment.data.SeriesReader;
import org.spindrift.experiment.grid.Grids;
import org.spindrift.geometry.Geometry;
import org.spindrift.method.Filter;
import org.spindrift.method.Problem;
import org.spindrift.method.bound.CramerRaoBound;
import org.spindrift.settings.CanonicalText;
import org.spindrift.settings.InputWarnings;
import org.spindrift.settings.Section;

/** Reads every experiment of a file, so that all faults are found before any work starts. */
public final class StudyReader {
  private final ExperimentFile settings;
  private final List<Config> configs;
  private final Sweep sweep;
  private final List<SortedMap<String, String>> texts;
  private final SeriesReader files;
  private final Map<Map<String, String>, ExperimentReader.Result> experiments = new HashMap<>();

  private StudyReader(ExperimentFile settings) {
    this.settings = settings;
    sweep = settings.sweep();
    configs = IntStream.range(0, sweep.size()).mapToObj(settings::point).toList();
    texts = configs.stream().map(CanonicalText::of).toList();
    files = new SeriesReader(settings.file());
  }

  public static Study read(ExperimentFile settings) {
    Section root = Section.root(settings.resolved()).allow(Study.KEYS);
    root.require(
        settings.sweep().axes().stream().noneMatch(axis -> isWithin(axis.key(), "output")),
        "output",
        "cannot be swept, since the experiments share their tables; set it once");
    OutputSettings output = OutputSettings.read(root);
    IntStream indices = IntStream.range(0, settings.sweep().size());
    Set<String> warnings = new LinkedHashSet<>();
    List<Study.Point> points =
        InputWarnings.collect(
            warnings, () -> indices.mapToObj(new StudyReader(settings)::point).toList());
    return new Study(settings, points, output, List.copyOf(warnings));
  }

  private ExperimentReader.Result assemble(Config config) {
    return ExperimentReader.read(config, settings.file(), files);
  }

  private static ExperimentReader.Result checked(Section root, ExperimentReader.Result result) {
    SensorAgreement.check(root, result.experiment());
    return result;
  }

  private Study.Point point(int index) {
    Config config = configs.get(index);
    Section root = Section.root(config).allow(Study.KEYS);
    // Points that differ only in their methods share one experiment, and so its spin-up and bound.
    ExperimentReader.Result assembled =
        experiments.computeIfAbsent(
            relevantSettings(index, null), key -> checked(root, assemble(config)));
    Experiment experiment = assembled.experiment();
    Section methods = root.child("methods");
    boolean bound = root.flag("bound");
    List<String> names =
        methods.names().stream().sorted(Comparator.comparingInt(methods::line)).toList();
    root.require(
        !names.isEmpty(), "methods", "is missing; add one, as methods.enkf { type = enkf }");
    Problem problem = experiment.problem();
    Geometry geometry =
        root.child("model").has("geometry")
            ? Grids.geometry(root.child("model"), experiment.dimension(), settings.file())
            : assembled.geometry().get();
    List<Study.Method> chosen = new ArrayList<>();
    for (String name : names) {
      MethodReader reader =
          new MethodReader(config, name, experiment, problem, geometry, settings.file());
      Study.Method method = method(index, reader, assembled.forcing());
      // A method runs only at the first of the points that are the same for it.
      if (sweep.first(index, method.unusedAxes()) == index) {
        chosen.add(method);
      }
    }
    OutputSettings.checkEnsemble(root, experiment);
    assembled.forcing().forEach(table -> table.warnIfPassed(experiment.schedule(), chosen));
    if (bound) {
      checkBound(root, experiment);
    }
    return new Study.Point(
        texts.get(index), experiment, assembled.forcing(), chosen, bound, Execution.read(root));
  }

  private Study.Method method(int index, MethodReader method, List<ForcingTable> forcing) {
    Section root = Section.root(method.config());
    Section learning = method.section().child("estimate");
    Schedule schedule = method.experiment().schedule();
    learning.require(
        !(learning.has("by") && learning.text("by").equals("em"))
            || (schedule.placed() == null && !schedule.hasEarlierTimes()),
        "by",
        "cannot be em for rows that have places, or that analysis gathers; use likelihood");
    EstimateReader estimate = new EstimateReader(method, config -> assemble(config).experiment());
    Filter<?> filter = estimate.filter();
    forcing.forEach(table -> method.requireServed(filter, table));
    Study.Reference reference = reference(index, root, method.name());
    Set<Integer> unused = unusedAxes(index, method.name());
    if (reference != null) {
      unused.retainAll(unusedAxes(index, reference.method()));
    }
    return new Study.Method(
        method.name(),
        filter,
        method.ignored(),
        filter.cost(method.problem()),
        unused,
        ForecastHorizon.read(root, method.section(), method.experiment()),
        reference,
        estimate.estimation(),
        estimate.augmentedKeys());
  }

  /** Null if the method has no reference, or is the reference. */
  private Study.@Nullable Reference reference(int index, Section root, String name) {
    Section methods = root.child("methods");
    Section holder = methods.child(name).has("reference") ? methods.child(name) : root;
    if (!holder.has("reference")) {
      return null;
    }
    String other = holder.oneOf("reference", methods.names());
    if (other.equals(name)) {
      return null;
    }
    Section otherHolder = methods.child(other).has("reference") ? methods.child(other) : root;
    holder.require(
        !otherHolder.has("reference") || otherHolder.text("reference").equals(other),
        "reference",
        "names %s, which has a reference of its own; remove one of the two",
        quoted(other));
    return new Study.Reference(sweep.first(index, unusedAxes(index, other)), other);
  }

  private static void checkBound(Section root, Experiment experiment) {
    root.require(
        experiment.schedule().placed() == null && !experiment.schedule().hasEarlierTimes(),
        "bound",
        "is not worked out for rows that have places, or that analysis gathers; set bound = false");
    Problem truth = experiment.trueProblem();
    root.require(
        !(experiment.schedule() instanceof SeriesGroups),
        "bound",
        "is not worked out for groups; set bound = false, and read the Kalman variance");
    root.require(
        experiment.isTwin() || !CramerRaoBound.needsTrajectories(truth),
        "bound",
        "averages over true trajectories unless model and sensors are linear, so it needs a twin;"
            + " or set bound = false");
    root.refuse(CramerRaoBound.refusal(truth), "bound", "%s; or set bound = false");
  }

  /** The axes that sweep another method's key, unless a substitution passes it to this method. */
  private Set<Integer> unusedAxes(int index, String method) {
    Map<String, String> own = relevantSettings(index, method);
    Set<Integer> unused = new HashSet<>();
    for (int axis = 0; axis < sweep.axes().size(); axis++) {
      List<String> path = ConfigUtil.splitPath(sweep.axes().get(axis).key());
      int stride = sweep.stride(axis);
      int first = sweep.first(index, Set.of(axis));
      if (path.size() > 1
          && path.get(0).equals("methods")
          && !path.get(1).equals(method)
          && IntStream.range(0, sweep.axes().get(axis).values().size())
              .allMatch(value -> relevantSettings(first + value * stride, method).equals(own))) {
        unused.add(axis);
      }
    }
    return unused;
  }

  /** A point's settings, without those of any method but the one named. */
  private Map<String, String> relevantSettings(int index, @Nullable String method) {
    Map<String, String> relevant = new HashMap<>(texts.get(index));
    Predicate<String> isOwn = key -> method != null && isWithin(key, "methods." + method);
    relevant.keySet().removeIf(key -> isWithin(key, "methods") && !isOwn.test(key));
    return relevant;
  }
}
