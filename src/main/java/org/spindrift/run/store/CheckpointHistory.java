package org.spindrift.run.store;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.spindrift.run.store.LedgerEntry.TableFile;

/**
 * What is needed to take runs back to before a change of their inputs.
 *
 * @param checkpoints those of each run that are still stored, the latest last
 */
record CheckpointHistory(Map<RunId, List<Checkpoint>> checkpoints, List<Segment> segments) {
  /** A run's progress, with the digest of the inputs that it had read. */
  record Checkpoint(RunProgress progress, String inputs) {}

  /** The table files of one ledger entry, and the cycles of each run that they hold. */
  record Segment(Set<TableFile> files, Map<RunId, Cycles> runs) {}

  /** The cycles after one, up to and including another. */
  record Cycles(int after, int last) {}

  static CheckpointHistory empty() {
    return new CheckpointHistory(new HashMap<>(), new ArrayList<>());
  }

  void merge(CheckpointHistory later) {
    checkpoints.putAll(later.checkpoints);
    segments.addAll(later.segments);
  }

  List<Checkpoint> of(RunId run) {
    return checkpoints.getOrDefault(run, List.of());
  }

  private RunProgress latest(RunId run) {
    List<Checkpoint> all = of(run);
    return all.isEmpty() ? RunProgress.START : all.get(all.size() - 1).progress;
  }

  /** The names of the folders that hold a run's states. */
  Stream<String> states(RunId run) {
    return of(run).stream().map(each -> each.progress.saved().folder());
  }

  /**
   * What to merge for an entry, if each run keeps {@code earlier} checkpoints before its latest.
   */
  CheckpointHistory additionFor(
      LedgerEntry entry, CycleDigests digests, ToIntFunction<RunId> earlier) {
    CheckpointHistory addition = empty();
    if (!digests.hasInputs()) {
      return addition;
    }
    Map<RunId, Cycles> cycles = new HashMap<>();
    entry
        .runs()
        .forEach(
            (run, progress) -> {
              cycles.put(run, new Cycles(latest(run).cyclesRead(), progress.cyclesRead()));
              List<Checkpoint> kept = new ArrayList<>(of(run));
              kept.add(new Checkpoint(progress, digests.of(run, progress.cyclesRead())));
              while (kept.size() > 1 + earlier.applyAsInt(run)) {
                kept.remove(leastUseful(kept));
              }
              addition.checkpoints.put(run, kept);
            });
    if (!cycles.isEmpty()) {
      addition.segments.add(new Segment(Set.copyOf(entry.files()), cycles));
    }
    return addition;
  }

  /**
   * The checkpoint whose loss leaves the shortest gap for its age. Recent values are revised most
   * often, and this spaces the others about geometrically.
   */
  private static int leastUseful(List<Checkpoint> all) {
    int[] cycles = all.stream().mapToInt(each -> each.progress.cyclesRead()).toArray();
    int least = 0;
    double smallest = Double.POSITIVE_INFINITY;
    for (int k = 0; k < cycles.length - 1; k++) {
      double gap = cycles[k + 1] - (k == 0 ? 0 : cycles[k - 1]);
      double share = gap / (cycles[cycles.length - 1] - cycles[k]);
      if (share < smallest) {
        smallest = share;
        least = k;
      }
    }
    return least;
  }

  /**
   * The history up to each run's last valid checkpoint. A file is kept or dropped whole, so the
   * runs that share one go back together.
   */
  CheckpointHistory upToLast(BiPredicate<RunId, Checkpoint> isValid) {
    CheckpointHistory kept = empty();
    checkpoints.forEach(
        (run, all) ->
            kept.checkpoints.put(
                run, all.stream().takeWhile(each -> isValid.test(run, each)).toList()));
    kept.segments.addAll(segments);
    int count;
    do {
      count = kept.segments.size();
      kept.segments.removeIf(kept::dropIfAhead);
    } while (kept.segments.size() < count);
    kept.checkpoints.values().removeIf(List::isEmpty);
    return kept;
  }

  /** If a segment has cycles past any run's latest, takes all its runs back to before it. */
  private boolean dropIfAhead(Segment segment) {
    if (segment.runs.entrySet().stream()
        .allMatch(run -> run.getValue().last <= latest(run.getKey()).cyclesRead())) {
      return false;
    }
    segment.runs.forEach(
        (run, cycles) ->
            checkpoints.put(
                run,
                of(run).stream()
                    .filter(each -> each.progress.cyclesRead() <= cycles.after)
                    .toList()));
    return true;
  }

  /** The latest progress of each run, with the files that lead to it. */
  LedgerEntry work() {
    LedgerEntry work = LedgerEntry.empty();
    checkpoints.keySet().forEach(run -> work.runs().put(run, latest(run)));
    segments.forEach(segment -> work.files().addAll(segment.files));
    return work;
  }

  /** As {@link LedgerEntry#checkFileNames}. */
  void checkFileNames() throws IOException {
    work().checkFileNames();
    for (List<Checkpoint> all : checkpoints.values()) {
      for (Checkpoint checkpoint : all) {
        checkpoint.progress.saved().checkFileNames();
      }
    }
  }
}
