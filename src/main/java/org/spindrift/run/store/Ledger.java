package org.spindrift.run.store;

import static org.spindrift.run.store.CheckpointEnvelope.needsRestoring;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.zip.CRC32C;
import org.spindrift.io.Manifest;
import org.spindrift.io.files.Location;

/** The log of committed work, a numbered file for each entry. Later ones overrule earlier ones. */
final class Ledger {
  private static final int MOST_FILES = 64;

  private final StagingFolder staging;
  private LedgerEntry all = LedgerEntry.empty();
  private CheckpointHistory history = CheckpointHistory.empty();
  private final List<String> names;
  private int version = Manifest.FORMAT_VERSION;
  private boolean hasHistory = true;
  private boolean isReplaced;

  /**
   * What follows the entry in a file, unless that was written before runs could go back.
   *
   * @param replacesAll whether the earlier files no longer count
   */
  record Trailer(boolean replacesAll, CheckpointHistory history) {}

  Ledger(StagingFolder staging) {
    this.staging = staging;
    names = new ArrayList<>(staging.ledger().list());
    names.removeIf(name -> !name.matches("[0-9]{12}"));
    for (int i = 0; i < names.size(); i++) {
      if (i > 0 && Long.parseLong(names.get(i)) != Long.parseLong(names.get(i - 1)) + 1) {
        throw needsRestoring(staging.ledger() + " lacks the file before " + names.get(i));
      }
      read(staging.ledger().child(names.get(i)));
    }
  }

  private void read(Location file) {
    byte[] bytes = file.read(Integer.MAX_VALUE - 16);
    try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes))) {
      version = CheckpointEnvelope.readHeader(file, in);
      CRC32C checksum = new CRC32C();
      checksum.update(bytes, 0, bytes.length - Integer.BYTES);
      CheckpointEnvelope.verify(
          checksum, ByteBuffer.wrap(bytes).getInt(bytes.length - Integer.BYTES));
      LedgerEntry entry = (LedgerEntry) RecordCodec.read(in, LedgerEntry.class);
      entry.checkFileNames();
      hasHistory = in.available() > Integer.BYTES;
      if (hasHistory) {
        Trailer trailer = (Trailer) RecordCodec.read(in, Trailer.class);
        trailer.history.checkFileNames();
        if (trailer.replacesAll) {
          all = LedgerEntry.empty();
          history = CheckpointHistory.empty();
        }
        history.merge(trailer.history);
      }
      all.merge(entry);
    } catch (IOException | ReflectiveOperationException e) {
      throw CheckpointEnvelope.damaged(file, e);
    }
  }

  LedgerEntry all() {
    return all;
  }

  /** Of the last file read, and so of the fingerprints, which every run begins by storing. */
  int version() {
    return version;
  }

  CheckpointHistory history() {
    return history;
  }

  /** If not, its fingerprints are those of {@link InputDigests}. */
  boolean hasHistory() {
    return hasHistory;
  }

  /**
   * Changes what counts. That is stored with the next entry, so a run that fails first loses
   * nothing.
   */
  void replace(LedgerEntry work, CheckpointHistory itsHistory) {
    all = work;
    history = itsHistory;
    isReplaced = true;
  }

  /** A state is removed only once the entry that replaces it is stored. */
  void commit(LedgerEntry entry, CheckpointHistory addition) {
    if (isReplaced) {
      compact();
    }
    append(entry, new Trailer(false, addition));
    Set<String> unused = states(entry.runs().keySet());
    all.merge(entry);
    history.merge(addition);
    unused.removeAll(states(entry.runs().keySet()));
    unused.forEach(name -> staging.state(name).delete());
    if (names.size() > MOST_FILES + all.runs().size() / 100) {
      compact();
    }
  }

  /** Replaces the files by one with their merged content. */
  private void compact() {
    append(all, new Trailer(true, history));
    isReplaced = false;
    while (names.size() > 1) {
      staging.ledger().child(names.remove(0)).delete();
    }
  }

  private Set<String> states(Set<RunId> runs) {
    Set<String> folders = new HashSet<>();
    for (RunId run : runs) {
      folders.add(all.runs().getOrDefault(run, RunProgress.START).saved().folder());
      history.states(run).forEach(folders::add);
    }
    folders.remove(RunProgress.Saved.NONE.folder());
    return folders;
  }

  /** The file appears whole or not at all, and ends with a CRC-32C. */
  private void append(LedgerEntry entry, Trailer trailer) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      CheckpointEnvelope.writeHeader(out);
      RecordCodec.write(out, entry);
      RecordCodec.write(out, trailer);
      CRC32C checksum = new CRC32C();
      checksum.update(bytes.toByteArray());
      out.writeInt((int) checksum.getValue());
    } catch (IOException | ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
    long number = names.isEmpty() ? 1 : Long.parseLong(names.get(names.size() - 1)) + 1;
    String name = String.format(Locale.ROOT, "%012d", number);
    staging.ledger().child(name).replace(bytes.toByteArray());
    names.add(name);
  }

  /** Deletes the states that failed or repeated attempts wrote, which no entry names. */
  void deleteUnusedStates() {
    Set<String> named = states(all.runs().keySet());
    staging.states().list().stream()
        .filter(name -> !named.contains(name))
        .forEach(name -> staging.state(name).delete());
  }
}
