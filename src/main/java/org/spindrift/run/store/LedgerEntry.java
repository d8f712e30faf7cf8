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
 * Work that was done. A task only writes files under names of its own and hands this back; nothing
 * counts until the driver has stored the receipt. So failed, repeated and speculative attempts add
 * no row.
 *
 * @param bounds the trace of the bound in each cycle, by experiment
 * @param fingerprints what each experiment was when the work was done
 * @param lessons under the name of each method's first run
 */
public record LedgerEntry(
    Map<RunId, RunProgress> runs,
    Set<TableFile> files,
    Map<Integer, double[]> bounds,
    Map<Integer, Fingerprint> fingerprints,
    Map<RunId, LearntParameters> lessons)
    implements Serializable {
  /** One Parquet file of a table. */
  public record TableFile(String table, String name) implements Serializable {}

  public static LedgerEntry empty() {
    return new LedgerEntry(
        new HashMap<>(), new HashSet<>(), new HashMap<>(), new HashMap<>(), new HashMap<>());
  }

  void absorb(LedgerEntry later) {
    runs.putAll(later.runs);
    files.addAll(later.files);
    bounds.putAll(later.bounds);
    fingerprints.putAll(later.fingerprints);
    lessons.putAll(later.lessons);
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
    for (Map.Entry<Integer, Fingerprint> print : fingerprints.entrySet()) {
      out.writeInt(print.getKey());
      print.getValue().write(out);
    }
    out.writeInt(lessons.size());
    for (Map.Entry<RunId, LearntParameters> lesson : lessons.entrySet()) {
      lesson.getKey().write(out);
      lesson.getValue().write(out);
    }
  }

  void absorb(DataInputStream in, int version) throws IOException {
    for (int left = in.readInt(); left > 0; left--) {
      runs.put(RunId.from(in), RunProgress.from(in));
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
      lessons.put(RunId.from(in), LearntParameters.from(in));
    }
  }
}
