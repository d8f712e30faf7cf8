package org.spindrift.run.store;

import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.ObjIntConsumer;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.ForcingTable;
import org.spindrift.experiment.ForecastHorizon;
import org.spindrift.experiment.Study;
import org.spindrift.experiment.data.ObservationSeries;
import org.spindrift.experiment.data.Schedule;
import org.spindrift.experiment.data.SeriesGroups;
import org.spindrift.experiment.grid.MemberFileReader;
import org.spindrift.io.grid.MemberFiles;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.statistics.EmpiricalLaw;
import org.spindrift.math.statistics.Law;
import org.spindrift.model.Transition;
import org.spindrift.run.store.LedgerEntry.Fingerprint;

/**
 * Digests whatever a run has read from files by the end of a cycle. Every checkpoint needs one, so
 * each goes on from the last, and the hash is a quick one of 64 bits.
 */
final class CycleDigests {
  /** The settings of the methods that take their errors from a free run of the model. */
  private static final String FREE_RUN = "methods\\..*\\.(climatology=.*|start=\"?eofs\"?)";

  private final Study study;
  private final boolean canGrow;
  private final boolean learns;
  private final boolean hasInputs;

  /** For each series or table, the hash of so many of its first cycles or rows. */
  private final IdentityHashMap<Object, NavigableMap<Integer, Long>> prefixes =
      new IdentityHashMap<>();

  private final Map<Integer, Long> shared = new HashMap<>();

  CycleDigests(Study study) {
    this.study = study;
    canGrow = study.canGrow();
    learns =
        study.points().stream()
            .flatMap(point -> point.methods().stream())
            .anyMatch(method -> method.estimation() != null);
    hasInputs =
        study.points().stream()
            .anyMatch(point -> !point.experiment().isTwin() || !point.forcing().isEmpty());
  }

  /** Whether the study reads any series or table, as a plain twin does not. */
  boolean hasInputs() {
    return hasInputs;
  }

  /** Empty if the inputs no longer have this trajectory or this cycle. */
  String of(RunId run, int cycle) {
    Study.Point point = study.points().get(run.experiment());
    Schedule all = point.experiment().schedule();
    if (run.trajectory() >= all.trajectories()
        || cycle > point.experiment().cycles(run.trajectory())) {
      return "";
    }
    Hash hash = new Hash(shared.computeIfAbsent(run.experiment(), index -> shared(point)));
    Schedule schedule = all;
    if (all instanceof SeriesGroups groups) {
      hash.add(groups.names().get(run.trajectory()));
      schedule = groups.all().get(run.trajectory());
    }
    hash.add(observations(schedule, cycle));
    double end = schedule.time(cycle);
    if (!canGrow && cycle == schedule.cycles()) {
      // The last cycle finishes the smoothing and the forecast, and its state is not saved.
      ForecastHorizon horizon =
          point.methods().stream()
              .filter(method -> method.name().equals(run.method()))
              .map(Study.Method::horizon)
              .findAny()
              .orElse(ForecastHorizon.NONE);
      end += horizon.cycles() * horizon.interval();
      hash.add(end);
    }
    return Long.toHexString(hash.add(forcing(point, end)).value);
  }

  /** What all the cycles of a point's runs depend on. */
  private long shared(Study.Point point) {
    Experiment experiment = point.experiment();
    Hash hash = prior(experiment);
    // A grid has the cells that its files ever see.
    LinearMap matrix = experiment.observationModel().matrix();
    for (int k = 0; k < matrix.start(matrix.rows()); k++) {
      hash.add(matrix.column(k));
    }
    if (learns) {
      hash.add(observations(point, experiment.schedule().cycles())).add(forcing(point));
    }
    if (point.settings().entrySet().stream().anyMatch(each -> each.toString().matches(FREE_RUN))) {
      Transition typical = experiment.problem().typical();
      hash.add(typical.time(typical.subintervals(), 0)).add(forcing(point));
    }
    return hash.value;
  }

  /** Of the prior's mean, and of the members in files, which were digested as they were checked. */
  private Hash prior(Experiment experiment) {
    Law law = experiment.prior().beforeSpinUp();
    Hash hash = law instanceof EmpiricalLaw ? new Hash(0) : new Hash(0).addAll(law.mean());
    for (MemberFiles files :
        MemberFileReader.opened(study.settings().file()).ensembles().values()) {
      Arrays.stream(files.digests()).forEach(hash::add);
    }
    return hash;
  }

  /** Of all that a point reads. */
  Fingerprint fingerprint(Study.Point point) {
    int cycles = point.experiment().schedule().cycles();
    return new Fingerprint(
        cycles, InputDigests.settings(point), observations(point, cycles), forcing(point));
  }

  /** Of the prior's mean and the first cycles, or of all the cycles of groups. */
  String observations(Study.Point point, int cycles) {
    Schedule schedule = point.experiment().schedule();
    Hash hash = prior(point.experiment());
    if (schedule instanceof SeriesGroups groups) {
      groups.names().forEach(hash::add);
    }
    for (ObservationSeries series : schedule.series()) {
      hash.add(observations(series, InputDigests.coveredCycles(schedule, series, cycles)));
    }
    return Long.toHexString(hash.value);
  }

  private long observations(Schedule schedule, int cycles) {
    return schedule instanceof ObservationSeries series
        ? prefix(series, cycles, (hash, index) -> addCycle(hash, series, index))
        : 0;
  }

  private static void addCycle(Hash hash, ObservationSeries series, int index) {
    hash.add(series.time(index)).add(series.time(index + 1));
    hash.add(series.isDated() ? series.timestamps()[index] : 0).add(series.entries()[index].length);
    if (series.placed() != null) {
      hash.add(series.placed().digest(index + 1));
    }
    Arrays.stream(series.valueTimes(index + 1)).forEach(hash::add);
    int at = series.offsets()[index];
    for (int entry : series.entries()[index]) {
      hash.add(series.withheld().get(at) ? ~entry : entry).add(series.values()[at]);
      hash.add(series.variances().length == 0 ? Double.NaN : series.variances()[at]);
      at++;
    }
  }

  private String forcing(Study.Point point) {
    return Long.toHexString(forcing(point, Double.POSITIVE_INFINITY));
  }

  private long forcing(Study.Point point, double end) {
    Hash all = new Hash(0);
    for (ForcingTable table : point.forcing()) {
      ObjIntConsumer<Hash> addRow =
          (hash, row) -> hash.add(table.times()[row]).addAll(table.rows()[row]);
      all.add(prefix(table, table.rowsRead(end), addRow));
    }
    return all.value;
  }

  private long prefix(Object source, int count, ObjIntConsumer<Hash> addItem) {
    NavigableMap<Integer, Long> known =
        prefixes.computeIfAbsent(source, absent -> new TreeMap<>(Map.of(0, 0L)));
    Map.Entry<Integer, Long> before = known.floorEntry(count);
    Hash hash = new Hash(before.getValue());
    for (int item = before.getKey(); item < count; item++) {
      addItem.accept(hash, item);
    }
    known.put(count, hash.value);
    return hash.value;
  }

  /** Chains the SplitMix64 mixer. That is one-to-one, so one changed number always shows. */
  private static final class Hash {
    private long value;

    Hash(long value) {
      this.value = value;
    }

    Hash add(long bits) {
      long z = (value ^ bits) + 0x9e3779b97f4a7c15L;
      z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
      z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
      value = z ^ (z >>> 31);
      return this;
    }

    Hash add(double number) {
      return add(Double.doubleToLongBits(number));
    }

    Hash add(String text) {
      text.chars().forEach(this::add);
      return add(text.length());
    }

    Hash addAll(double[] numbers) {
      Arrays.stream(numbers).forEach(this::add);
      return add(numbers.length);
    }
  }
}
