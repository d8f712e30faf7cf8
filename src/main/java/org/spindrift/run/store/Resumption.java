package org.spindrift.run.store;

import static java.util.stream.Collectors.joining;
import static org.spindrift.run.store.ResultFolder.cannotResume;

import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.Study;
import org.spindrift.experiment.data.ObservationSeries;
import org.spindrift.experiment.data.Schedule;
import org.spindrift.experiment.data.SeriesGroups;
import org.spindrift.io.Manifest;
import org.spindrift.io.files.Location;
import org.spindrift.run.store.LedgerEntry.Fingerprint;
import org.spindrift.settings.CanonicalText;
import org.spindrift.settings.InputException;
import org.spindrift.settings.TextValues;

/** Decides whether a study can go on from the checkpoint in a result folder. */
record Resumption(Location folder, Study study, InputDigests digests) {
  /**
   * Refuses a checkpoint of another experiment or of other data.
   *
   * @return why the study must be run again from the start; null if it can go on
   */
  @Nullable String reasonToRestart(Manifest manifest, Ledger ledger) {
    requireSameSettings(manifest);
    String reason = null;
    for (Map.Entry<Integer, Fingerprint> entry : ledger.all().fingerprints().entrySet()) {
      Study.Point point = study.points().get(entry.getKey());
      Schedule schedule = point.experiment().schedule();
      Fingerprint old = entry.getValue();
      Fingerprint now = digests.of(point, old.cycles());
      if (!now.settings().equals(old.settings())) {
        throw cannotResume(
            folder,
            "a substitution that follows the sweep has changed, in experiment " + entry.getKey());
      }
      if (ledger.version() == 1 && hasReplicates(schedule, old.cycles())) {
        reason = "an earlier Spindrift made it, and did not analyse the rows of one time together";
      } else if (!digests.matches(schedule, old, ledger.version())) {
        if (ledger.version() > 1 || !hasAdvectedErrors(point.experiment())) {
          throw changedObservations(point, old.cycles());
        }
        reason = "an earlier Spindrift made it, and its frames' errors cannot be compared";
      } else if (!now.forcing().equals(old.forcing())) {
        throw cannotResume(
            folder, "a table of forcing or of matrices has changed within the times that were run");
      } else if (schedule.cycles() > old.cycles() && !study.canGrow()) {
        reason = "the added rows change what was smoothed, learnt or forecast";
      }
    }
    return reason;
  }

  private void requireSameSettings(Manifest stored) {
    SortedMap<String, String> was = InputDigests.decisive(CanonicalText.of(stored.experiment()));
    SortedMap<String, String> now =
        InputDigests.decisive(CanonicalText.of(study.settings().resolved()));
    String changes =
        Stream.concat(was.keySet().stream(), now.keySet().stream())
            .distinct()
            .filter(key -> !Objects.equals(was.get(key), now.get(key)))
            .map(key -> key + " was " + quoted(was.get(key)) + " and is " + quoted(now.get(key)))
            .collect(joining("; "));
    if (!changes.isEmpty()) {
      throw cannotResume(folder, "the experiment has changed: " + changes);
    }
  }

  /** Version 1 made a cycle of each replicate, so its state is not that of any cycle here. */
  private static boolean hasReplicates(Schedule schedule, int cycles) {
    return schedule.series().stream()
        .anyMatch(
            series ->
                IntStream.rangeClosed(1, InputDigests.coveredCycles(schedule, series, cycles))
                    .anyMatch(series::hasReplicates));
  }

  /** Version 1 also digested the errors of the values that advection leaves out of a series. */
  private static boolean hasAdvectedErrors(Experiment experiment) {
    return experiment.schedule() instanceof ObservationSeries series
        && experiment.sensors().stream()
            .anyMatch(sensor -> sensor.baselines() != null && series.hasVariances(sensor));
  }

  private InputException changedObservations(Study.Point point, int cycles) {
    String files =
        point.settings().entrySet().stream()
            .filter(entry -> entry.getKey().matches("sensors\\..*\\.file"))
            .map(Map.Entry::getValue)
            .collect(joining(" or "));
    boolean mayKeepMore =
        !study.warnings().isEmpty() && hasReplicates(point.experiment().schedule(), cycles);
    String hint =
        mayKeepMore ? " (a file's first replicates also make its earlier duplicates count)" : "";
    return cannotResume(
        folder,
        point.experiment().schedule() instanceof SeriesGroups
            ? "the groups in %s have changed".formatted(files)
            : "the first %d times in %s have changed, and only rows with later times may be added%s"
                .formatted(cycles, files, hint));
  }

  private static String quoted(@Nullable String value) {
    return value == null ? "not set" : TextValues.quoted(value);
  }
}
