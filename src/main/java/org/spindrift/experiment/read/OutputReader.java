package org.spindrift.experiment.read;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.spindrift.experiment.CycleSelection;
import org.spindrift.experiment.StatesOutput;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;
import org.spindrift.settings.TextValues;

/** Reads what is to be written. All the experiments of a sweep share it. */
public final class OutputReader {
  public static final List<Key> KEYS =
      List.of(
          Key.optional("states", "by size", "trajectories in the states table: all, first or none"),
          Key.of("members", "[]", "cycles whose members and weights are written: a list, or all"));

  private final Section output;

  OutputReader(Section root) {
    output = root.child("output").allow(KEYS);
  }

  Optional<StatesOutput> states() {
    return output.has("states")
        ? Optional.of(output.choice("states", StatesOutput.class))
        : Optional.empty();
  }

  /** A cycle that a shortened run never reaches is no fault. */
  CycleSelection members() {
    List<String> words = output.texts("members");
    if (words.equals(List.of("all"))) {
      return new CycleSelection(true, Set.of());
    }
    double[] numbers = words.stream().mapToDouble(TextValues::number).toArray();
    if (Arrays.stream(numbers).anyMatch(each -> each != Math.rint(each) || each < 1)) {
      throw output.wrong("members", "all, or a list of cycles, which count from 1");
    }
    return new CycleSelection(
        false,
        Arrays.stream(numbers)
            .mapToObj(each -> (int) each)
            .collect(Collectors.toUnmodifiableSet()));
  }
}
