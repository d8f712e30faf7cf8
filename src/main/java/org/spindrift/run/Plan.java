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
import org.spindrift.experiment.SeriesGroups;
import org.spindrift.experiment.StatesOutput;
import org.spindrift.experiment.Study;
import org.spindrift.io.Manifest;
import org.spindrift.method.bound.CramerRaoBound;
import org.spindrift.run.maps.MapWriter;
import org.spindrift.settings.InputException;
import org.spindrift.settings.Section;

/** Every job of a study with its place. Making one refuses what cannot fit. */
public final class Plan {
  private static final double ROWS_OF_ALL = 500_000;
  private static final double ROWS_OF_FIRST = 10_000_000;
  private static final double SPARK_START_SECONDS = 1;

  private final Study study;
  private final boolean isForCluster;
  private final List<Entry> entries = new ArrayList<>();

  record Entry(Job job, Study.Method method, Placement placement) {
    double secondsPerCycle() {
      return method.cost().secondsPerCycle();
    }

    /** Of one run. */
    double seconds() {
      return secondsPerCycle() * job.cycles();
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
                method.horizon(),
                method.riders(),
                references.contains(new Study.Reference(index, method.name())),
                canGrow && !point.experiment().isTwin());
        entries.add(new Entry(job, method, Placement.choose(point, method, capacity, runs)));
      }
      double boundBytes =
          point.bound() ? CramerRaoBound.bytes(point.experiment().trueProblem()) : 0;
      double room = Math.min(Placement.room(capacity), Placement.room(Engine.Capacity.local(1)));
      if (point.bound() && boundBytes > room) {
        throw new InputException(
            "bound would need %s of memory for its matrices, and there is %s; set bound = false"
                .formatted(Quantities.bytes(boundBytes), Quantities.bytes(room)));
      }
    }
  }

  /**
   * Embedded Spark gains nothing for a lone run, or for a study that would be over before it had
   * started. What a search for keys costs is not known beforehand.
   */
  public boolean needsSpark() {
    double seconds =
        entries.stream().mapToDouble(entry -> entry.seconds() * entry.job.trajectories()).sum();
    return isForCluster
        || study.points().stream()
            .anyMatch(point -> point.execution().mode() != Execution.Mode.AUTO)
        || entries.stream().anyMatch(entry -> entry.method.estimation() != null)
        || (runs() > 1 && seconds > SPARK_START_SECONDS);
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
        study.members());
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

  private StatesOutput states() {
    double all = stateRows(StatesOutput.ALL);
    double first = stateRows(StatesOutput.FIRST);
    // Of one trajectory or of real data, the states are the result that was asked for, so more are
    // kept.
    boolean isResult =
        all == first || entries.stream().noneMatch(entry -> entry.job.experiment().isTwin());
    boolean keepsAll = all <= (isResult ? 3 * ROWS_OF_FIRST : ROWS_OF_ALL);
    return study
        .askedStates()
        .orElse(
            keepsAll
                ? StatesOutput.ALL
                : first <= ROWS_OF_FIRST || study.members().hasAny()
                    ? StatesOutput.FIRST
                    : StatesOutput.NONE);
  }

  /** The manifest of a run that starts from nothing. */
  public Manifest manifest() {
    return new Manifest(
        Manifest.Status.RUNNING,
        study.settings().resolved(),
        Section.word(states()),
        new SweepColumns(study.settings().sweep()).byKey(),
        study.warnings(),
        Map.of());
  }

  /** The plan in a few lines. Jobs of one method that are placed alike share a line. */
  public List<String> describe(Manifest manifest) {
    List<String> lines = new ArrayList<>();
    lines.add(
        Quantities.count(study.points().size(), "experiment")
            + ", "
            + Quantities.count(runs(), "run"));
    Map<List<String>, List<Entry>> groups = new LinkedHashMap<>();
    for (Entry entry : entries) {
      Placement placement = entry.placement;
      String where =
          placement.isDistributed()
              ? "distributed over " + Quantities.count(placement.partitions(), "partition")
              : "tasks";
      groups
          .computeIfAbsent(List.of(where, placement.reason()), key -> new ArrayList<>())
          .add(entry);
    }
    groups.forEach(
        (key, group) ->
            lines.add(
                "%s: %s, up to %s of memory a run (%s)"
                    .formatted(
                        group.stream()
                            .map(entry -> entry.job.method())
                            .distinct()
                            .collect(joining(", ")),
                        key.get(0),
                        Quantities.bytes(
                            group.stream()
                                .mapToDouble(entry -> entry.placement.bytes())
                                .max()
                                .orElseThrow()),
                        key.get(1))));
    if (study.askedStates().isEmpty()) {
      lines.add(
          "output.states = %s, chosen by size (all is %s)%s"
              .formatted(
                  manifest.states(),
                  Quantities.count((long) stateRows(StatesOutput.ALL), "row"),
                  !manifest.states().equals("all") && MapWriter.isGridded(study)
                      ? "; set output.states = all for maps"
                      : ""));
    }
    return lines;
  }
}
