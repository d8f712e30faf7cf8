package org.spindrift.run;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Engine;
import org.spindrift.experiment.Estimation;
import org.spindrift.experiment.Execution;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.StatesOutput;
import org.spindrift.experiment.Study;
import org.spindrift.io.Manifest;
import org.spindrift.method.bound.CramerRaoBound;
import org.spindrift.report.Quantities;
import org.spindrift.run.maps.MapWriter;
import org.spindrift.run.tables.ResultTables;
import org.spindrift.run.tables.SweepColumns;
import org.spindrift.settings.InputException;
import org.spindrift.settings.Section;

/** Every job of a study with its placement. What cannot fit in memory is refused. */
public record Plan(Study study, Engine.Capacity capacity, List<Job> jobs) {
  /** Rows of the states table up to which all trajectories, or the first, are kept by default. */
  private static final double MAX_ROWS_OF_ALL = 500_000;

  private static final double MAX_ROWS_OF_FIRST = 10_000_000;
  private static final double SPARK_START_SECONDS = 1;

  public Plan(Study study, Engine.Capacity capacity) {
    this(study, capacity, new ArrayList<>());
    long runs = runs();
    boolean canGrow = study.canGrow();
    Set<Study.@Nullable Reference> references = new HashSet<>();
    study.points().forEach(point -> point.methods().forEach(m -> references.add(m.reference())));
    for (int index = 0; index < study.points().size(); index++) {
      Study.Point point = study.points().get(index);
      Experiment experiment = point.experiment();
      for (Study.Method method : point.methods()) {
        jobs.add(
            new Job(
                jobs.size(),
                index,
                method.name(),
                new Estimation.Variant(experiment, method.filter(), method.ignored()),
                method.horizon(),
                method.augmentedKeys(),
                references.contains(new Study.Reference(index, method.name())),
                canGrow && !experiment.isTwin(),
                study.output().ensemble(),
                Placement.choose(point, method, capacity, runs)));
      }
      double needed = point.bound() ? CramerRaoBound.bytes(experiment.trueProblem()) : 0;
      double usable = Placement.usableBytesWithDriver(capacity);
      if (point.bound() && needed > usable) {
        throw new InputException(
            "bound would need %s of memory for its matrices, and there is %s; set bound = false",
            Quantities.bytes(needed), Quantities.bytes(usable));
      }
    }
  }

  /** What only the driver needs to know of a job. */
  Study.Method method(Job job) {
    List<Study.Method> all = study.points().get(job.point()).methods();
    return all.stream().filter(each -> each.name().equals(job.method())).findAny().orElseThrow();
  }

  /** The cost of parameter estimation is not known beforehand, so that always gets Spark. */
  boolean mayRunOnDriver(Job job) {
    boolean isAuto = study.points().get(job.point()).execution().mode() == Execution.Mode.AUTO;
    return isAuto && !capacity.isCluster() && method(job).estimation() == null;
  }

  /** Whether all their runs, on one core, would take longer than Spark takes to start. */
  static boolean outlastSparkStart(List<Job> jobs) {
    return jobs.stream().mapToDouble(job -> job.secondsPerRun() * job.trajectories()).sum()
        > SPARK_START_SECONDS;
  }

  /** Embedded Spark gains nothing for a lone run, or for a short study. */
  boolean needsSpark() {
    return !jobs.stream().allMatch(this::mayRunOnDriver) || (runs() > 1 && outlastSparkStart(jobs));
  }

  private long runs() {
    return study.points().stream()
        .mapToLong(
            each -> (long) each.methods().size() * each.experiment().schedule().trajectories())
        .sum();
  }

  private double stateRows(StatesOutput states) {
    double rows = 0;
    for (Job job : jobs) {
      double stages = job.setup().filter().smooths() ? 3 : 2;
      double frames = stages * job.experiment().schedule().cycles() + job.horizon().cycles();
      int kept = states == StatesOutput.ALL ? job.trajectories() : 1;
      rows += frames * job.experiment().dimension() * kept;
    }
    return rows;
  }

  private StatesOutput defaultStates() {
    double all = stateRows(StatesOutput.ALL);
    double first = stateRows(StatesOutput.FIRST);
    // With one trajectory or real data the states are the main result, so the limit is higher.
    boolean isMainResult =
        all == first || jobs.stream().noneMatch(job -> job.experiment().isTwin());
    // Where the members are files, so is the main result.
    boolean hasMemberFiles = study.points().stream().anyMatch(ResultTables::hasMemberFiles);
    if (hasMemberFiles && all > MAX_ROWS_OF_ALL) {
      return study.output().members().hasAny() ? StatesOutput.FIRST : StatesOutput.NONE;
    }
    if (all <= (isMainResult ? 3 * MAX_ROWS_OF_FIRST : MAX_ROWS_OF_ALL)) {
      return StatesOutput.ALL;
    }
    boolean keepsFirst = first <= MAX_ROWS_OF_FIRST || study.output().members().hasAny();
    return keepsFirst ? StatesOutput.FIRST : StatesOutput.NONE;
  }

  /** The manifest of a run that starts from nothing. */
  public Manifest manifest() {
    return new Manifest(
        Manifest.Status.RUNNING,
        study.settings().resolved(),
        Section.word(study.output().states().orElseGet(this::defaultStates)),
        new SweepColumns(study.settings().sweep()).byKey(),
        study.warnings(),
        Map.of());
  }

  /** The plan in a few lines. Jobs that are placed alike share a line. */
  public List<String> describe(Manifest manifest) {
    List<String> lines = new ArrayList<>();
    String experiments = Quantities.count(study.points().size(), "experiment");
    lines.add(experiments + ", " + Quantities.count(runs(), "run"));
    Map<List<Object>, List<Job>> groups = new LinkedHashMap<>();
    for (Job job : jobs) {
      List<Object> key = List.of(job.placement().partitions(), job.placement().reason());
      groups.computeIfAbsent(key, absent -> new ArrayList<>()).add(job);
    }
    groups.values().forEach(group -> lines.add(describe(group)));
    if (study.output().states().isEmpty()) {
      String rows = Quantities.count((long) stateRows(StatesOutput.ALL), "row");
      boolean losesMaps = !manifest.states().equals("all") && MapWriter.isGridded(study);
      lines.add(
          "output.states = %s, chosen by size (all is %s)".formatted(manifest.states(), rows)
              + (losesMaps ? "; set output.states = all for maps" : ""));
    }
    return lines;
  }

  private static String describe(List<Job> alike) {
    Placement placement = alike.get(0).placement();
    String methods = alike.stream().map(Job::method).distinct().collect(joining(", "));
    String partitions = Quantities.count(placement.partitions(), "partition");
    String where = placement.isDistributed() ? "distributed over " + partitions : "tasks";
    double bytes = alike.stream().mapToDouble(job -> job.placement().bytes()).max().orElseThrow();
    return "%s: %s, up to %s of memory a run (%s)"
        .formatted(methods, where, Quantities.bytes(bytes), placement.reason());
  }
}
