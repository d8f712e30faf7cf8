package org.spindrift.run.store;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.Serializable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.spindrift.io.files.UniqueNames;

/**
 * Work that was done. A task only writes files under names of its own and returns this; nothing
 * counts until the driver has stored it. So failed, repeated and speculative attempts add no row.
 *
 * @param bounds the trace of the bound in each cycle, by experiment
 * @param fingerprints what each experiment was when the work was done
 * @param learnt by the first run of each method
 */
public record LedgerEntry(
    Map<RunId, RunProgress> runs,
    Set<TableFile> files,
    Map<Integer, double[]> bounds,
    Map<Integer, Fingerprint> fingerprints,
    Map<RunId, LearntParameters> learnt)
    implements Serializable {
  /** One Parquet file of a table. */
  public record TableFile(String table, String name) implements Serializable {}

  public static LedgerEntry empty() {
    return new LedgerEntry(
        new HashMap<>(), new HashSet<>(), new HashMap<>(), new HashMap<>(), new HashMap<>());
  }

  void merge(LedgerEntry later) {
    runs.putAll(later.runs);
    files.addAll(later.files);
    bounds.putAll(later.bounds);
    fingerprints.putAll(later.fingerprints);
    learnt.putAll(later.learnt);
  }

  void write(DataOutputStream out) throws IOException {
    out.writeInt(runs.size());
    for (Map.Entry<RunId, RunProgress> run : runs.entrySet()) {
      run.getKey().write(out);
      run.getValue().write(out);
    }
    out.writeInt(files.size());
    for (TableFile file : files) {
      out.writeUTF(file.table);
      out.writeUTF(file.name);
    }
    out.writeInt(bounds.size());
    for (Map.Entry<Integer, double[]> bound : bounds.entrySet()) {
      out.writeInt(bound.getKey());
      CheckpointEnvelope.writeNumbers(out, bound.getValue());
    }
    out.writeInt(fingerprints.size());
    for (Map.Entry<Integer, Fingerprint> fingerprint : fingerprints.entrySet()) {
      out.writeInt(fingerprint.getKey());
      fingerprint.getValue().write(out);
    }
    out.writeInt(learnt.size());
    for (Map.Entry<RunId, LearntParameters> parameters : learnt.entrySet()) {
      parameters.getKey().write(out);
      parameters.getValue().write(out);
    }
  }

  void merge(DataInputStream in, int version) throws IOException {
    for (int left = in.readInt(); left > 0; left--) {
      runs.put(RunId.read(in), RunProgress.read(in));
    }
    for (int left = in.readInt(); left > 0; left--) {
      files.add(
          new TableFile(UniqueNames.checked(in.readUTF()), UniqueNames.checked(in.readUTF())));
    }
    for (int left = in.readInt(); left > 0; left--) {
      bounds.put(in.readInt(), CheckpointEnvelope.readNumbers(in));
    }
    for (int left = in.readInt(); left > 0; left--) {
      fingerprints.put(in.readInt(), Fingerprint.read(in, version));
    }
    for (int left = in.readInt(); left > 0; left--) {
      learnt.put(RunId.read(in), LearntParameters.read(in));
    }
  }
}
