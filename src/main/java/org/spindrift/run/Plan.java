package org.spindrift.run;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.spindrift.blocks.Engine;
import org.spindrift.experiment.Execution;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.StatesOutput;
import org.spindrift.experiment.Study;
import org.spindrift.experiment.data.SeriesGroups;
import org.spindrift.io.Manifest;
import org.spindrift.method.bound.CramerRaoBound;
import org.spindrift.report.Quantities;
import org.spindrift.run.maps.MapWriter;
import org.spindrift.run.store.RunProgress;
import org.spindrift.settings.InputException;
import org.spindrift.settings.Section;

/** Every job of a study with its placement. The constructor refuses what cannot fit in memory. */
public final class Plan {
  /** Rows of the states table up to which all trajectories, or the first, are kept by default. */
  private static final double MAX_ROWS_OF_ALL = 500_000;

  private static final double MAX_ROWS_OF_FIRST = 10_000_000;

  private static final double SPARK_START_SECONDS = 1;

  private final Study study;
  private final boolean isForCluster;
  private final List<Entry> entries = new ArrayList<>();

  /** A job, with what only the driver needs to know of it. */
  record Entry(Job job, Study.Method method, Placement placement, boolean isAuto) {
    double secondsPerCycle() {
      return method.cost().secondsPerCycle();
    }

    double secondsPerRun() {
      return secondsPerCycle() * job.cycles();
    }

    RunBatch.Item item(int trajectory, RunProgress from, RunProgress.Saved reference) {
      int cyclesLeft = job.experiment().cycles(trajectory) - from.cycle();
      return new RunBatch.Item(
          job.index(),
          trajectory,
          from,
          placement.interval(),
          reference,
          secondsPerCycle(),
          cyclesLeft);
    }
  }

  public Plan(Study study, Engine.Capacity capacity) {
    this.study = study;
    isForCluster = capacity.isCluster();
    long runs = runs();
    boolean canGrow = study.canGrow();
    Set<Study.Reference> references =
        study.points().stream()
            .flatMap(point -> point.methods().stream())
            .map(Study.Method::reference)
            .filter(Objects::nonNull)
            .collect(Collectors.toSet());
    for (int index = 0; index < study.points().size(); index++) {
      Study.Point point = study.points().get(index);
      for (Study.Method method : point.methods()) {
        Job job =
            new Job(
                entries.size(),
                index,
                point.experiment(),
                method.name(),
                method.filter(),
                method.ignored(),
                method.horizon(),
                method.augmentedKeys(),
                references.contains(new Study.Reference(index, method.name())),
                canGrow && !point.experiment().isTwin());
        Placement placement = Placement.choose(point, method, capacity, runs);
        entries.add(new Entry(job, method, placement, isAuto(point)));
      }
      if (point.bound()) {
        requireBoundFits(point.experiment(), capacity);
      }
    }
  }

  private static boolean isAuto(Study.Point point) {
    return point.execution().mode() == Execution.Mode.AUTO;
  }

  private static void requireBoundFits(Experiment experiment, Engine.Capacity capacity) {
    double needed = CramerRaoBound.bytes(experiment.trueProblem());
    double usable = Placement.usableBytesWithDriver(capacity);
    if (needed > usable) {
      throw new InputException(
          "bound would need %s of memory for its matrices, and there is %s; set bound = false"
              .formatted(Quantities.bytes(needed), Quantities.bytes(usable)));
    }
  }

  /** The estimated time of all their runs on one core. */
  static double seconds(List<Entry> entries) {
    return entries.stream()
        .mapToDouble(each -> each.secondsPerRun() * each.job.trajectories())
        .sum();
  }

  /**
   * Embedded Spark gains nothing for a lone run, or for a study that would be over before it had
   * started. The cost of parameter estimation is not known beforehand.
   */
  boolean needsSpark() {
    return isForCluster
        || !study.points().stream().allMatch(Plan::isAuto)
        || entries.stream().anyMatch(entry -> entry.method.estimation() != null)
        || (runs() > 1 && seconds(entries) > SPARK_START_SECONDS);
  }

  boolean isForCluster() {
    return isForCluster;
  }

  Study study() {
    return study;
  }

  List<Entry> entries() {
    return entries;
  }

  ResultTables tables(Manifest manifest) {
    return new ResultTables(
        study.points().stream().anyMatch(point -> point.experiment().isDated()),
        study.points().stream()
            .anyMatch(point -> point.experiment().schedule() instanceof SeriesGroups),
        StatesOutput.valueOf(manifest.states().toUpperCase(Locale.ROOT)),
        study.output().members());
  }

  private long runs() {
    return study.points().stream()
        .mapToLong(
            point -> (long) point.methods().size() * point.experiment().schedule().trajectories())
        .sum();
  }

  private double stateRows(StatesOutput states) {
    return entries.stream()
        .map(Entry::job)
        .mapToDouble(
            job ->
                ((job.filter().smooths() ? 3.0 : 2.0) * job.cycles() + job.horizon().cycles())
                    * job.experiment().dimension()
                    * (states == StatesOutput.ALL ? job.trajectories() : 1))
        .sum();
  }

  private StatesOutput defaultStates() {
    double all = stateRows(StatesOutput.ALL);
    double first = stateRows(StatesOutput.FIRST);
    // With one trajectory or real data the states are the main result, so the limit is higher.
    boolean isMainResult =
        all == first || entries.stream().noneMatch(entry -> entry.job.experiment().isTwin());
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
    Map<List<Object>, List<Entry>> groups = new LinkedHashMap<>();
    for (Entry entry : entries) {
      List<Object> key = List.of(entry.placement.partitions(), entry.placement.reason());
      groups.computeIfAbsent(key, absent -> new ArrayList<>()).add(entry);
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

  private static String describe(List<Entry> alike) {
    Placement placement = alike.get(0).placement;
    String methods =
        alike.stream().map(each -> each.job.method()).distinct().collect(joining(", "));
    String partitions = Quantities.count(placement.partitions(), "partition");
    String where = placement.isDistributed() ? "distributed over " + partitions : "tasks";
    double bytes = alike.stream().mapToDouble(each -> each.placement.bytes()).max().orElseThrow();
    return "%s: %s, up to %s of memory a run (%s)"
        .formatted(methods, where, Quantities.bytes(bytes), placement.reason());
  }
}
