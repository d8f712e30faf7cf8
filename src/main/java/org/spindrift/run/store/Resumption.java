package org.spindrift.run.store;

import static java.util.stream.Collectors.joining;
import static org.spindrift.run.store.ResultFolder.cannotResume;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.Study;
import org.spindrift.experiment.data.ObservationSeries;
import org.spindrift.experiment.data.Schedule;
import org.spindrift.experiment.grid.MemberFileReader;
import org.spindrift.io.Manifest;
import org.spindrift.io.files.Location;
import org.spindrift.model.FieldDynamics;
import org.spindrift.model.Integrator;
import org.spindrift.run.store.LedgerEntry.Fingerprint;
import org.spindrift.settings.CanonicalText;
import org.spindrift.settings.TextValues;

/** Finds how much of the work in a result folder still holds for a study's present inputs. */
record Resumption(
    Location folder, Study study, CycleDigests digests, Ledger ledger, EnsembleFolder ensembles) {
  private static final String REVISED = "observations that it had read have changed";
  private static final String REVISED_MEMBERS = "member files or " + REVISED;
  private static final String GONE = "member files that it had written are gone";
  private static final String FORCING = "a table of forcing or of matrices has changed";
  private static final String ADDED = "the added rows change what was smoothed, learnt or forecast";

  /**
   * Refuses a checkpoint of another experiment, and takes the ledger back to before any change of
   * the inputs.
   *
   * @param notices is told of any work that must be done again
   * @return false if no work is left, so that the study starts again
   */
  boolean rewind(Manifest stored, Consumer<String> notices) {
    requireSameSettings(stored);
    LedgerEntry before = ledger.all();
    if (!ledger.hasHistory()) {
      InputDigests old = new InputDigests();
      Optional<String> reason = firstReason((point, was) -> changeWithoutHistory(point, was, old));
      if (reason.isPresent()) {
        return startAgain(reason.get(), notices);
      }
      ledger.replace(before, CheckpointHistory.empty().additionFor(before, digests, run -> 0));
      return true;
    }
    Optional<String> reason = firstReason(this::change);
    if (reason.isEmpty()
        && before.runs().entrySet().stream()
            .anyMatch(run -> ensembles.lacksFiles(run.getKey(), run.getValue()))) {
      reason = Optional.of(GONE);
    }
    if (reason.isPresent() && !digests.hasInputs()) {
      return startAgain(reason.get(), notices);
    }
    if (reason.isEmpty()) {
      return true;
    }
    CheckpointHistory kept =
        ledger
            .history()
            .upToLast(
                (run, at) ->
                    at.inputs().equals(digests.of(run, at.progress().cyclesRead()))
                        && !ensembles.lacksFiles(run, at.progress()));
    LedgerEntry after = kept.work();
    List<RunId> undone =
        before.runs().keySet().stream()
            .filter(run -> progress(after, run).cyclesRead() < progress(before, run).cyclesRead())
            .toList();
    // A reference that diverges leaves no means, so even the first cycles were compared with none.
    boolean hadNoReference =
        undone.stream().anyMatch(run -> progress(before, run).hasDiverged() && isReference(run));
    if (!undone.isEmpty() && (after.runs().isEmpty() || hadNoReference)) {
      return startAgain(reason.get(), notices);
    }
    before
        .fingerprints()
        .forEach(
            (point, was) -> {
              if (change(study.points().get(point), was) != null) {
                before.bounds().remove(point);
                before.learnt().keySet().removeIf(run -> run.experiment() == point);
              }
            });
    after.bounds().putAll(before.bounds());
    after.learnt().putAll(before.learnt());
    ledger.replace(after, kept);
    if (!undone.isEmpty()) {
      int cycle = undone.stream().mapToInt(run -> progress(after, run).cycle()).min().orElseThrow();
      notices.accept(
          "Going back to %s for %s: %s"
              .formatted(
                  cycle == 0 ? "the start" : "the checkpoint after cycle " + cycle,
                  undone.size() == 1 ? "1 run" : undone.size() + " runs",
                  reason.get()));
    }
    return true;
  }

  private static boolean startAgain(String reason, Consumer<String> notices) {
    notices.accept("The checkpoint is not used, and the run starts again: " + reason);
    return false;
  }

  private static RunProgress progress(LedgerEntry work, RunId run) {
    return work.runs().getOrDefault(run, RunProgress.START);
  }

  private boolean isReference(RunId run) {
    Study.Reference own = new Study.Reference(run.experiment(), run.method());
    return study.points().stream()
        .flatMap(point -> point.methods().stream())
        .anyMatch(method -> own.equals(method.reference()));
  }

  private Optional<String> firstReason(
      BiFunction<Study.Point, Fingerprint, @Nullable String> change) {
    return ledger.all().fingerprints().entrySet().stream()
        .map(each -> change.apply(study.points().get(each.getKey()), each.getValue()))
        .filter(Objects::nonNull)
        .findFirst();
  }

  /** How a point's inputs differ from those of its stored fingerprint; null if they do not. */
  private @Nullable String change(Study.Point point, Fingerprint was) {
    Fingerprint now = digests.fingerprint(point);
    if (now.equals(was)) {
      return null;
    }
    if (!digests.observations(point, was.cycles()).equals(was.observations())) {
      return MemberFileReader.opened(study.settings().file()).ensembles().isEmpty()
          ? REVISED
          : REVISED_MEMBERS;
    }
    boolean isForcing =
        !now.forcing().equals(was.forcing()) && (now.cycles() == was.cycles() || study.canGrow());
    return isForcing ? FORCING : ADDED;
  }

  /** Why work without a history cannot be kept; null if it can. */
  private @Nullable String changeWithoutHistory(
      Study.Point point, Fingerprint was, InputDigests old) {
    Experiment experiment = point.experiment();
    Schedule schedule = experiment.schedule();
    String earlier = "an earlier Spindrift made it, and ";
    if (ledger.version() == 1 && hasReplicates(schedule, was.cycles())) {
      return earlier + "did not analyse the rows of one time together";
    }
    if (!old.matches(schedule, was, ledger.version())) {
      return ledger.version() == 1 && hasAdvectedErrors(experiment)
          ? earlier + "its frames' errors cannot be compared"
          : REVISED;
    }
    if (!InputDigests.matchesForcing(point, was)) {
      return FORCING;
    }
    if (readsLaterForcing(point, schedule.time(was.cycles()))) {
      return earlier + "its forcing after the last observation cannot be compared";
    }
    if (hadWrongSteps(experiment)) {
      return earlier + "its steps crossed bounds or the jumps of a forcing";
    }
    return schedule.cycles() > was.cycles() && !study.canGrow() ? ADDED : null;
  }

  private static boolean readsLaterForcing(Study.Point point, double end) {
    double ahead = Study.Method.longestForecast(point.methods());
    return point.forcing().stream()
        .anyMatch(
            table ->
                table.rowsRead(end + ahead)
                    > Arrays.stream(table.times()).filter(time -> time <= end).count());
  }

  private static boolean hadWrongSteps(Experiment experiment) {
    return !experiment.model().bounds().isEmpty()
        || (experiment.problem().typical().dynamics().unwrapped() instanceof FieldDynamics steps
            && steps.integrator() == Integrator.RK4
            && steps.field().hasJumps());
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
    ledger
        .all()
        .fingerprints()
        .forEach(
            (point, old) -> {
              if (!InputDigests.settings(study.points().get(point)).equals(old.settings())) {
                throw cannotResume(
                    folder,
                    "a substitution that follows the sweep has changed, in experiment " + point);
              }
            });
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

  private static String quoted(@Nullable String value) {
    return value == null ? "not set" : TextValues.quoted(value);
  }
}
