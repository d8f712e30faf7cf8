package org.spindrift.experiment.read;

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
import org.spindrift.experiment.Execution;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.ExperimentFile;
import org.spindrift.experiment.SeriesGroups;
import org.spindrift.experiment.Study;
import org.spindrift.experiment.data.ModelClock;
import org.spindrift.experiment.grid.Grids;
import org.spindrift.math.DivergenceException;
import org.spindrift.method.Filter;
import org.spindrift.method.Problem;
import org.spindrift.method.bound.CramerRaoBound;
import org.spindrift.settings.CanonicalText;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;
import org.spindrift.settings.TextValues;

/** Reads every experiment of a file, so that all faults are found before any work starts. */
public final class StudyReader {
  public static final List<Key> KEYS =
      List.of(
          Key.of("seed", "1", "decides every random number"),
          Key.required("model", "the dynamics"),
          Key.required("prior", "the law of the first state"),
          Key.required("sensors", "what is observed, by name"),
          Key.required("methods", "what to run, by name"),
          Key.optional("twin", "none", "draw truths and observations, in place of reading files"),
          Key.optional(
              "time-unit", "none", "one unit of model time where times are dates, as 1 day"),
          Key.optional("group-by", "none", "the column that tells a file's series apart, or pixel"),
          Key.optional(
              "forecast", "none", "cycles that every method predicts past the last observation"),
          Key.optional("reference", "none", "the method that all others are measured against"),
          Key.of("bound", "false", "also compute the posterior Cramer-Rao bound"),
          Key.optional("sweep", "none", "keys with lists; their product gives the experiments"),
          Key.of("execution", "auto", "auto, tasks or distributed; changes no result"),
          Key.optional(
              "partitions",
              "by cores and size",
              "partitions of a distributed ensemble; changes no result"),
          Key.of("checkpoint", "{}", "how often work is saved; changes no result"),
          Key.of("output", "{}", "what is written"));
  public static final List<Key> CHECKPOINT_KEYS =
      List.of(
          Key.optional("seconds", "30, more for a large state", "work between checkpoints"),
          Key.optional("cycles", "20 if distributed", "most cycles of a run between checkpoints"));

  private final ExperimentFile settings;
  private final List<Config> configs;
  private final SweepPoints points;
  private final ExperimentReader reader;
  private final Map<Map<String, String>, ExperimentReader.Read> experiments = new HashMap<>();

  private StudyReader(ExperimentFile settings) {
    this.settings = settings;
    configs = IntStream.range(0, settings.sweep().size()).mapToObj(settings::point).toList();
    points = new SweepPoints(settings.sweep(), configs.stream().map(CanonicalText::of).toList());
    reader = new ExperimentReader(settings.file());
  }

  public static Study read(ExperimentFile settings) {
    Section root = Section.root(settings.resolved()).allow(KEYS);
    if (settings.sweep().axes().stream()
        .anyMatch(axis -> CanonicalText.isWithin(axis.key(), "output"))) {
      throw root.error(
          "output", "cannot be swept, since the experiments share their tables; set it once");
    }
    OutputReader output = new OutputReader(root);
    StudyReader reader = new StudyReader(settings);
    List<Study.Point> points =
        IntStream.range(0, reader.configs.size()).mapToObj(reader::point).toList();

    return new Study(settings, points, output.states(), output.members());
  }

  private Study.Point point(int index) {
    Section root = Section.root(configs.get(index)).allow(KEYS);
    // Points that differ only in their methods share one experiment, and so its spin-up and bound.
    ExperimentReader.Read known =
        experiments.computeIfAbsent(points.seenBy(index, null), key -> experiment(root));
    Experiment experiment = known.experiment();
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
                : known.geometry().get());
    List<Study.Method> chosen = new ArrayList<>();
    for (String name :
        methods.names().stream().sorted(Comparator.comparingInt(methods::line)).toList()) {
      EstimateReader reader =
          new EstimateReader(
              configs.get(index),
              name,
              context,
              changed -> experiment(changed.allow(KEYS)).experiment());
      Filter<?> filter = reader.filter();
      MethodReader.requireServed(methods, name, filter, known);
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
              filter.cost(problem),
              unused,
              HorizonReader.read(
                  method.has("forecast") ? method : root,
                  experiment,
                  () -> ModelClock.unitMicros(root)),
              reference,
              reader.estimation(),
              reader.riders());
      if (points.first(index, unused) == index) {
        chosen.add(read);
      }
    }
    if (bound) {
      checkBound(root, experiment);
    }
    return new Study.Point(
        points.canons().get(index), experiment, known.forcing(), chosen, bound, execution(root));
  }

  /** Null for a method that has none, as a reference itself has not. */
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
    Section its = methods.child(other).has("reference") ? methods.child(other) : root;
    if (its.has("reference") && !its.text("reference").equals(other)) {
      throw holder.error(
          "reference",
          "names %s, which has a reference of its own; remove one of the two"
              .formatted(TextValues.quoted(other)));
    }
    return new Study.Reference(points.first(index, points.unusedAxes(index, other)), other);
  }

  private ExperimentReader.Read experiment(Section root) {
    try {
      ExperimentReader.Read read = reader.read(root);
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

  private static Execution execution(Section root) {
    Section checkpoint = root.child("checkpoint").allow(CHECKPOINT_KEYS);
    return new Execution(
        root.choice("execution", Execution.Mode.class),
        root.has("partitions") ? root.whole("partitions", 1, 1_000_000) : 0,
        checkpoint.has("seconds") ? checkpoint.positive("seconds") : 0,
        checkpoint.has("cycles") ? checkpoint.whole("cycles", 1, Integer.MAX_VALUE) : 0);
  }
}
