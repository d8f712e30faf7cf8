package org.spindrift.run.store;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.spindrift.settings.InputException;

/** The receipts that count, a numbered file each. Later ones overrule earlier ones. */
final class Ledger {
  private static final int MOST_FILES = 64;

  private final StagingFolder workshop;
  private final LedgerEntry all = LedgerEntry.empty();
  private final List<String> names;

  Ledger(StagingFolder workshop) {
    this.workshop = workshop;
    names = new ArrayList<>(workshop.ledger().list());
    names.removeIf(name -> !name.matches("[0-9]{12}"));
    for (int i = 0; i < names.size(); i++) {
      if (i > 0 && Long.parseLong(names.get(i)) != Long.parseLong(names.get(i - 1)) + 1) {
        throw new InputException(
            "%s lacks the file before %s; restore it from a copy, or start again with --overwrite"
                .formatted(workshop.ledger(), names.get(i)));
      }
      CheckpointEnvelope.read(workshop.ledger().child(names.get(i)), all::absorb);
    }
  }

  LedgerEntry all() {
    return all;
  }

  /** A state is removed only once the receipt that replaces it is stored. */
  void commit(LedgerEntry receipt) {
    append(receipt);
    receipt
        .runs()
        .forEach(
            (id, standing) -> {
              RunProgress.Saved old = all.runs().getOrDefault(id, RunProgress.START).saved();
              if (!old.equals(RunProgress.Saved.NONE)
                  && !old.folder().equals(standing.saved().folder())) {
                workshop.state(old).delete();
              }
            });
    all.absorb(receipt);
    if (names.size() > MOST_FILES + all.runs().size() / 100) {
      compact();
    }
  }

  /** Leaves one file that says it all. */
  private void compact() {
    append(all);
    while (names.size() > 1) {
      workshop.ledger().child(names.remove(0)).delete();
    }
  }

  private void append(LedgerEntry receipt) {
    long number = names.isEmpty() ? 1 : Long.parseLong(names.get(names.size() - 1)) + 1;
    String name = String.format(Locale.ROOT, "%012d", number);
    CheckpointEnvelope.write(workshop.ledger().child(name), receipt::write);
    names.add(name);
  }

  /** Removes the states that attempts wrote and no receipt names. */
  void sweepStates() {
    Set<String> named =
        all.runs().values().stream().map(run -> run.saved().folder()).collect(Collectors.toSet());
    workshop.states().list().stream()
        .filter(name -> !named.contains(name))
        .forEach(name -> workshop.state(name).delete());
  }
}
