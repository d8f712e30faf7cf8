package org.spindrift.run.store;

import static org.spindrift.run.store.CheckpointEnvelope.needsRestoring;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.zip.CRC32C;
import org.spindrift.io.Manifest;
import org.spindrift.io.files.Location;

/** The log of committed work, a numbered file for each entry. Later ones overrule earlier ones. */
final class Ledger {
  private static final int MOST_FILES = 64;

  private final StagingFolder staging;
  private final LedgerEntry all = LedgerEntry.empty();
  private final List<String> names;
  private int version = Manifest.FORMAT_VERSION;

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

  /** A state is removed only once the entry that replaces it is stored. */
  void commit(LedgerEntry entry) {
    append(entry);
    for (Map.Entry<RunId, RunProgress> run : entry.runs().entrySet()) {
      RunProgress.Saved old = all.runs().getOrDefault(run.getKey(), RunProgress.START).saved();
      if (!old.equals(RunProgress.Saved.NONE)
          && !old.folder().equals(run.getValue().saved().folder())) {
        staging.state(old.folder()).delete();
      }
    }
    all.merge(entry);
    if (names.size() > MOST_FILES + all.runs().size() / 100) {
      // One file with their merged content replaces them.
      append(all);
      while (names.size() > 1) {
        staging.ledger().child(names.remove(0)).delete();
      }
    }
  }

  /** The file appears whole or not at all, and ends with a CRC-32C. */
  private void append(LedgerEntry entry) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      CheckpointEnvelope.writeHeader(out);
      RecordCodec.write(out, entry);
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
    Set<String> named =
        all.runs().values().stream().map(run -> run.saved().folder()).collect(Collectors.toSet());
    staging.states().list().stream()
        .filter(name -> !named.contains(name))
        .forEach(name -> staging.state(name).delete());
  }
}
