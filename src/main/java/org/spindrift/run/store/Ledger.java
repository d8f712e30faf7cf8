package org.spindrift.run.store;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.spindrift.settings.InputException;

/** The log of committed work, a numbered file for each entry. Later ones overrule earlier ones. */
final class Ledger {
  private static final int MOST_FILES = 64;

  private final StagingFolder staging;
  private final LedgerEntry all = LedgerEntry.empty();
  private final List<String> names;

  Ledger(StagingFolder staging) {
    this.staging = staging;
    names = new ArrayList<>(staging.ledger().list());
    names.removeIf(name -> !name.matches("[0-9]{12}"));
    for (int i = 0; i < names.size(); i++) {
      if (i > 0 && Long.parseLong(names.get(i)) != Long.parseLong(names.get(i - 1)) + 1) {
        throw new InputException(
            "%s lacks the file before %s; restore it from a copy, or start again with --overwrite"
                .formatted(staging.ledger(), names.get(i)));
      }
      CheckpointEnvelope.read(staging.ledger().child(names.get(i)), all::merge);
    }
  }

  LedgerEntry all() {
    return all;
  }

  /** A state is removed only once the entry that replaces it is stored. */
  void commit(LedgerEntry entry) {
    append(entry);
    for (Map.Entry<RunId, RunProgress> run : entry.runs().entrySet()) {
      RunProgress.Saved old = all.runs().getOrDefault(run.getKey(), RunProgress.START).saved();
      if (!old.equals(RunProgress.Saved.NONE)
          && !old.folder().equals(run.getValue().saved().folder())) {
        staging.state(old).delete();
      }
    }
    all.merge(entry);
    if (names.size() > MOST_FILES + all.runs().size() / 100) {
      compact();
    }
  }

  /** Replaces the files by one with their merged content. */
  private void compact() {
    append(all);
    while (names.size() > 1) {
      staging.ledger().child(names.remove(0)).delete();
    }
  }

  private void append(LedgerEntry entry) {
    long number = names.isEmpty() ? 1 : Long.parseLong(names.get(names.size() - 1)) + 1;
    String name = String.format(Locale.ROOT, "%012d", number);
    CheckpointEnvelope.write(staging.ledger().child(name), entry::write);
    names.add(name);
  }

  /** Deletes the states that failed or repeated attempts wrote, which no entry names. */
  void deleteUnusedStates() {
    Set<String> named =
        all.runs().values().stream().map(run -> run.saved().folder()).collect(Collectors.toSet());
    staging.states().list().stream()
        .filter(name -> !named.contains(name))
        .forEach(name -> staging.state(name).delete());
  }
}
