package org.spindrift.experiment;

import java.util.List;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/**
 * How the work is divided and saved, which never changes a result.
 *
 * @param partitions zero to let the plan choose
 * @param checkpointSeconds the work between checkpoints; zero to let the plan choose
 * @param checkpointCycles the most cycles of a run between checkpoints; zero to let the plan choose
 */
public record Execution(Mode mode, int partitions, double checkpointSeconds, int checkpointCycles) {
  /** The top-level keys that this record is read from. A resumed run may change them. */
  public static final List<String> KEYS = List.of("execution", "partitions", "checkpoint");

  static final List<Key> CHECKPOINT_KEYS =
      List.of(
          Key.optional(
              "seconds", "30, more for a large state", "seconds of work between checkpoints"),
          Key.optional(
              "cycles", "20 if distributed", "the most cycles of a run between checkpoints"));

  /** The values of the execution key. */
  public enum Mode {
    AUTO,
    TASKS,
    DISTRIBUTED
  }

  static Execution read(Section root) {
    Section checkpoint = root.child("checkpoint").allow(CHECKPOINT_KEYS);
    return new Execution(
        root.choice("execution", Mode.class),
        root.has("partitions") ? root.whole("partitions", 1, 1_000_000) : 0,
        checkpoint.has("seconds") ? checkpoint.positive("seconds") : 0,
        checkpoint.has("cycles") ? checkpoint.whole("cycles", 1, Integer.MAX_VALUE) : 0);
  }
}
