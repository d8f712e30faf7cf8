package org.spindrift.experiment;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.spindrift.io.grid.MemberFiles;
import org.spindrift.io.grid.StateFile;
import org.spindrift.settings.InputException;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;
import org.spindrift.settings.TextValues;

/**
 * What is written. All the experiments of a sweep share it.
 *
 * @param states empty if the file leaves the choice to the size of the run
 * @param members the cycles whose members are written
 * @param ensemble whether the last analysis is written into copies of the prior's files
 */
public record OutputSettings(
    Optional<StatesOutput> states, CycleSelection members, boolean ensemble) {
  static final List<Key> KEYS =
      List.of(
          Key.optional("states", "by size", "trajectories in the states table: all, first or none"),
          Key.of("members", "[]", "cycles whose members and weights are written: a list, or all"),
          Key.of(
              "ensemble",
              "false",
              "write the last analysis into copies of the prior's files, in ensemble/METHOD"));

  static OutputSettings read(Section root) {
    Section output = root.child("output").allow(KEYS);
    return new OutputSettings(
        output.has("states")
            ? Optional.of(output.choice("states", StatesOutput.class))
            : Optional.empty(),
        readMembers(output),
        output.flag("ensemble"));
  }

  /** Refuses output.ensemble for an experiment whose analysis could not be written so. */
  static void checkEnsemble(Section root, Experiment experiment) {
    if (!read(root).ensemble()) {
      return;
    }
    Section output = root.child("output");
    output.require(
        !root.has("twin"), "ensemble", "cannot be written for a twin; remove one of the two");
    output.require(
        !root.has("group-by"),
        "ensemble",
        "cannot be written with group-by; remove one of the two");
    MemberFiles files =
        experiment
            .prior()
            .files()
            .orElseThrow(
                () ->
                    output.error(
                        "ensemble",
                        "writes copies of the prior's files, and there are none; set"
                            + " prior.ensemble.file, or with only enoi methods prior.mean = FILE"));
    for (String name : root.child("methods").names()) {
      Section method = root.child("methods").child(name);
      method.require(
          files.members() == 1
              || !method.has("members")
              || method.number("members") == files.members(),
          "members",
          "must be the %d of prior.ensemble, since output.ensemble writes each into its file;"
              + " remove it",
          files.members());
    }
    try {
      files.files().forEach(StateFile::requireWritable);
    } catch (InputException e) {
      throw output.error("ensemble", "cannot be written: " + e.getMessage());
    }
  }

  /** A cycle beyond the end is accepted, so that a run can be shortened by one key. */
  private static CycleSelection readMembers(Section output) {
    List<String> words = output.texts("members");
    boolean isAll = words.equals(List.of("all"));
    Set<Integer> cycles = new HashSet<>();
    for (String word : isAll ? List.<String>of() : words) {
      double cycle = TextValues.number(word);
      output.expect(
          cycle >= 1 && cycle == Math.rint(cycle),
          "members",
          "all, or a list of cycles, which count from 1");
      cycles.add((int) cycle);
    }
    return new CycleSelection(isAll, Set.copyOf(cycles));
  }
}
