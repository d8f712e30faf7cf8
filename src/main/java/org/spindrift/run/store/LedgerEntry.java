package org.spindrift.run.store;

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

  /** Digests of an experiment's settings, and of the data of its first {@code cycles} cycles. */
  public record Fingerprint(int cycles, String settings, String observations, String forcing)
      implements Serializable {}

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

  /** Refuses stored names that could lead out of the result's folder. */
  void checkFileNames() throws IOException {
    for (TableFile file : files) {
      UniqueNames.checked(file.table);
      UniqueNames.checked(file.name);
    }
    for (RunProgress run : runs.values()) {
      run.saved().checkFileNames();
    }
  }
}
