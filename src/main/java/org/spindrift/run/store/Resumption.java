package org.spindrift.run.store;

import static java.util.stream.Collectors.joining;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.spindrift.experiment.SeriesGroups;
import org.spindrift.experiment.Study;
import org.spindrift.io.Manifest;
import org.spindrift.io.files.Location;
import org.spindrift.settings.CanonicalText;
import org.spindrift.settings.InputException;
import org.spindrift.settings.TextValues;

/** A checkpoint that was made for this very study, and so can be gone on from. */
record Resumption(StagingFolder workshop, Manifest manifest, Ledger ledger) {
  /**
   * Empty if rows were added that change what was smoothed, learnt or forecast, so that all must be
   * done anew.
   */
  static Optional<Resumption> of(Location folder, StagingFolder workshop, Study study) {
    Manifest manifest =
        Manifest.read(workshop.experiment())
            .orElseThrow(
                () ->
                    new InputException(
                        workshop.experiment()
                            + " is damaged; restore it from a copy, or start again with"
                            + " --overwrite"));
    Ledger ledger = new Ledger(workshop);
    Map<Integer, Fingerprint> prints = ledger.all().fingerprints();
    check(folder, manifest, prints, study);
    boolean hasGrown =
        prints.entrySet().stream()
            .anyMatch(
                print ->
                    study.points().get(print.getKey()).experiment().schedule().cycles()
                        > print.getValue().cycles());
    return hasGrown && !study.canGrow()
        ? Optional.empty()
        : Optional.of(new Resumption(workshop, manifest, ledger));
  }

  private static void check(
      Location folder, Manifest stored, Map<Integer, Fingerprint> prints, Study study) {
    SortedMap<String, String> was = Fingerprint.decisive(CanonicalText.of(stored.experiment()));
    SortedMap<String, String> now =
        Fingerprint.decisive(CanonicalText.of(study.settings().resolved()));
    String changes =
        Stream.concat(was.keySet().stream(), now.keySet().stream())
            .distinct()
            .filter(key -> !Objects.equals(was.get(key), now.get(key)))
            .map(
                key ->
                    "%s was %s and is %s".formatted(key, shown(was.get(key)), shown(now.get(key))))
            .collect(joining("; "));
    if (!changes.isEmpty()) {
      throw refusal(folder, "the experiment has changed: " + changes);
    }
    Fingerprint.Taker taker = new Fingerprint.Taker();
    prints.forEach(
        (index, old) -> {
          Study.Point point = study.points().get(index);
          Fingerprint print = taker.of(point, old.cycles());
          if (!print.settings().equals(old.settings())) {
            throw refusal(
                folder,
                "a substitution that follows the sweep has changed, in experiment " + index);
          }
          if (!print.observations().equals(old.observations())) {
            String files =
                point.canon().entrySet().stream()
                    .filter(entry -> entry.getKey().matches("sensors\\..*\\.file"))
                    .map(Map.Entry::getValue)
                    .collect(joining(" or "));
            throw refusal(
                folder,
                point.experiment().schedule() instanceof SeriesGroups
                    ? "the groups in %s have changed".formatted(files)
                    : "the first %d times in %s have changed, and only rows with later times may be added"
                        .formatted(old.cycles(), files));
          }
          if (!print.forcing().equals(old.forcing())) {
            throw refusal(
                folder,
                "a table of forcing or of matrices has changed within the times that were run");
          }
        });
  }

  private static String shown(@Nullable String value) {
    return value == null ? "not set" : TextValues.quoted(value);
  }

  private static InputException refusal(Location folder, String cause) {
    return new InputException(
        "cannot resume %s: %s. Undo the change, choose another --out, or start again with --overwrite"
            .formatted(folder, cause));
  }
}
