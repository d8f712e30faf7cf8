package org.spindrift.experiment;

import static org.spindrift.settings.CanonicalText.isWithin;
import static org.spindrift.settings.TextValues.quoted;

import com.typesafe.config.Config;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.spindrift.experiment.data.SeriesGroups;
import org.spindrift.experiment.data.SeriesReader;
import org.spindrift.experiment.grid.Grids;
import org.spindrift.geometry.Geometry;
import org.spindrift.method.Filter;
import org.spindrift.method.Problem;
import org.spindrift.method.bound.CramerRaoBound;
import org.spindrift.settings.CanonicalText;
import org.spindrift.settings.Section;

/** Reads every experiment of a file, so that all faults are found before any work starts. */
public final class StudyReader {
  private final ExperimentFile settings;
  private final List<Config> configs;
  private final SweepPoints points;
  private final SeriesReader files;
  private final Map<Map<String, String>, ExperimentReader.Result> experiments = new HashMap<>();

  private StudyReader(ExperimentFile settings) {
    this.settings = settings;
    configs = IntStream.range(0, settings.sweep().size()).mapToObj(settings::point).toList();
    points = new SweepPoints(settings.sweep(), configs.stream().map(CanonicalText::of).toList());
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
    return new Study(settings, indices.mapToObj(new StudyReader(settings)::point).toList(), output);
  }

  private ExperimentReader.Result assemble(Config config) {
    return ExperimentReader.read(config, settings.file(), files);
  }

  private Study.Point point(int index) {
    Config config = configs.get(index);
    Section root = Section.root(config).allow(Study.KEYS);
    // Points that differ only in their methods share one experiment, and so its spin-up and bound.
    ExperimentReader.Result assembled =
        experiments.computeIfAbsent(points.relevantSettings(index, null), key -> assemble(config));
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
      MethodReader reader = new MethodReader(config, name, experiment, problem, geometry);
      Study.Method method = method(index, reader, assembled.forcing());
      if (points.first(index, method.unusedAxes()) == index) {
        chosen.add(method);
      }
    }
    if (bound) {
      checkBound(root, experiment);
    }
    SortedMap<String, String> texts = points.settings().get(index);
    return new Study.Point(
        texts, experiment, assembled.forcing(), chosen, bound, Execution.read(root));
  }

  private Study.Method method(int index, MethodReader method, List<ForcingTable> forcing) {
    Section root = Section.root(method.config());
    EstimateReader estimate = new EstimateReader(method, config -> assemble(config).experiment());
    Filter<?> filter = estimate.filter();
    forcing.forEach(table -> method.requireServed(filter, table));
    Study.Reference reference = reference(index, root, method.name());
    Set<Integer> unused = points.unusedAxes(index, method.name());
    if (reference != null) {
      unused.retainAll(points.unusedAxes(index, reference.method()));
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
    return new Study.Reference(points.first(index, points.unusedAxes(index, other)), other);
  }

  private static void checkBound(Section root, Experiment experiment) {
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
}
