package org.spindrift.experiment;

import com.typesafe.config.Config;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.spindrift.experiment.data.SeriesGroups;
import org.spindrift.experiment.grid.Grids;
import org.spindrift.math.DivergenceException;
import org.spindrift.method.Filter;
import org.spindrift.method.Problem;
import org.spindrift.method.bound.CramerRaoBound;
import org.spindrift.settings.CanonicalText;
import org.spindrift.settings.Section;
import org.spindrift.settings.TextValues;

/** Reads every experiment of a file, so that all faults are found before any work starts. */
public final class StudyReader {

  private final ExperimentFile settings;
  private final List<Config> configs;
  private final SweepPoints points;
  private final ExperimentReader reader;
  private final Map<Map<String, String>, ExperimentReader.Result> experiments = new HashMap<>();

  private StudyReader(ExperimentFile settings) {
    this.settings = settings;
    configs = IntStream.range(0, settings.sweep().size()).mapToObj(settings::point).toList();
    points = new SweepPoints(settings.sweep(), configs.stream().map(CanonicalText::of).toList());
    reader = new ExperimentReader(settings.file());
  }

  public static Study read(ExperimentFile settings) {
    Section root = Section.root(settings.resolved()).allow(Study.KEYS);
    if (settings.sweep().axes().stream()
        .anyMatch(axis -> CanonicalText.isWithin(axis.key(), "output"))) {
      throw root.error(
          "output", "cannot be swept, since the experiments share their tables; set it once");
    }
    OutputSettings output = OutputSettings.read(root);
    StudyReader reader = new StudyReader(settings);
    List<Study.Point> points =
        IntStream.range(0, reader.configs.size()).mapToObj(reader::point).toList();

    return new Study(settings, points, output);
  }

  private Study.Point point(int index) {
    Section root = Section.root(configs.get(index)).allow(Study.KEYS);
    // Points that differ only in their methods share one experiment, and so its spin-up and bound.
    ExperimentReader.Result assembled =
        experiments.computeIfAbsent(points.relevantSettings(index, null), key -> experiment(root));
    Experiment experiment = assembled.experiment();
    Section methods = root.child("methods");
    boolean bound = root.flag("bound");
    if (methods.names().isEmpty()) {
      throw root.error("methods", "is missing; add one, as methods.enkf { type = enkf }");
    }
    Problem problem = experiment.problem();
    MethodReader.Context context =
        new MethodReader.Context(
            experiment,
            problem,
            root.child("model").has("geometry")
                ? Grids.geometry(root.child("model"), experiment.dimension(), settings.file())
                : assembled.geometry().get());
    List<Study.Method> chosen = new ArrayList<>();
    for (String name :
        methods.names().stream().sorted(Comparator.comparingInt(methods::line)).toList()) {
      EstimateReader reader =
          new EstimateReader(
              configs.get(index),
              name,
              context,
              changed -> experiment(changed.allow(Study.KEYS)).experiment());
      Filter<?> filter = reader.filter();
      MethodReader.requireServed(methods, name, filter, assembled);
      Section method = methods.child(name);
      Study.Reference reference = reference(index, root, name);
      Set<Integer> unused = points.unusedAxes(index, name);
      if (reference != null) {
        unused.retainAll(points.unusedAxes(index, reference.method()));
      }
      Study.Method read =
          new Study.Method(
              name,
              filter,
              MethodReader.ignored(method, experiment),
              filter.cost(problem),
              unused,
              ForecastHorizon.read(root, method, experiment),
              reference,
              reader.estimation(),
              reader.augmentedKeys());
      if (points.first(index, unused) == index) {
        chosen.add(read);
      }
    }
    if (bound) {
      checkBound(root, experiment);
    }
    return new Study.Point(
        points.settings().get(index),
        experiment,
        assembled.forcing(),
        chosen,
        bound,
        Execution.read(root));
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
    if (otherHolder.has("reference") && !otherHolder.text("reference").equals(other)) {
      throw holder.error(
          "reference",
          "names %s, which has a reference of its own; remove one of the two"
              .formatted(TextValues.quoted(other)));
    }
    return new Study.Reference(points.first(index, points.unusedAxes(index, other)), other);
  }

  private ExperimentReader.Result experiment(Section root) {
    try {
      ExperimentReader.Result read = reader.read(root);
      read.experiment().problem();
      read.experiment().trueProblem();
      return read;
    } catch (DivergenceException e) {
      throw root.error(
          "model",
          "grows beyond all numbers between two observations; check its drift and the unit of"
              + " time");
    }
  }

  private static void checkBound(Section root, Experiment experiment) {
    Problem truth = experiment.trueProblem();
    if (experiment.schedule() instanceof SeriesGroups) {
      throw root.error(
          "bound", "is not worked out for groups; set bound = false, and read the Kalman variance");
    }
    Optional<String> refusal =
        CramerRaoBound.needsTrajectories(truth) && !experiment.isTwin()
            ? Optional.of(
                "averages over true trajectories unless model and sensors are linear, so it needs a"
                    + " twin")
            : CramerRaoBound.refusal(truth);
    if (refusal.isPresent()) {
      throw root.error("bound", refusal.get() + "; or set bound = false");
    }
  }
}
