package org.spindrift.run.ensemble;

import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Workspace;
import org.spindrift.io.files.Location;
import org.spindrift.io.grid.MemberFiles;
import org.spindrift.io.grid.StateFile;
import org.spindrift.math.statistics.MemberSlices;
import org.spindrift.math.statistics.MemberSource;
import org.spindrift.method.ComponentEstimate;
import org.spindrift.method.Estimate;
import org.spindrift.run.store.StagedEnsemble;

/** Writes an analysis into copies of the prior's files, each where its block lives. */
public record EnsembleWriter(MemberFiles inputs, StagedEnsemble staged) implements Serializable {
  /** For a method without members whose prior has several. */
  private static final String MEAN_FILE = "mean.nc";

  public void write(Estimate analysis, Workspace workspace) {
    if (analysis instanceof ComponentEstimate estimate
        && estimate.form() == ComponentEstimate.Form.ENSEMBLE) {
      List<String> names = inputs.names();
      Blocks<MemberSlices> members =
          estimate.parts().exchange(new MemberExchange(inputs.members()));
      staged.finish(names, writeMembers(members, names, workspace));
      return;
    }
    String name = inputs.members() == 1 ? inputs.names().get(0) : MEAN_FILE;
    long clipped =
        analysis
            .marginals()
            .exchange(new MeanExchange())
            .reduce((index, mean) -> writeMean(mean, name), Long::sum);
    staged.finish(List.of(name), clipped);
  }

  private long writeMean(MemberSlices mean, String name) {
    StateFile file = inputs.files().get(0);
    return file.copy(
        staged.file(name),
        new MemberSlices(mean.starts(), Collections.nCopies(file.members(), mean.runs().get(0))));
  }

  private long writeMembers(Blocks<MemberSlices> members, List<String> names, Workspace workspace) {
    if (names.size() == inputs.members()) {
      return members.reduce((index, member) -> copy(index, names, member), Long::sum);
    }
    if (members.isLocal()) {
      List<MemberSlices> all = members.collect();
      List<double[][]> runs = all.stream().map(each -> each.runs().get(0)).toList();
      return copyAll(
          names,
          workspace,
          file ->
              new MemberSlices(
                  all.get(0).starts(),
                  runs.subList(inputs.firstMember(file), inputs.firstMember(file + 1))));
    }
    Location folder = staged.folder().child("spilled");
    members.reduce(
        (index, member) -> {
          SpilledMembers.spill(folder, index, member);
          return 1;
        },
        Integer::sum);
    long clipped =
        copyAll(
            names,
            workspace,
            file ->
                new SpilledMembers(
                    folder,
                    inputs.firstMember(file),
                    inputs.files().get(file).members(),
                    inputs.dimension()));
    folder.delete();
    return clipped;
  }

  private long copyAll(
      List<String> names, Workspace workspace, Workspace.Source<MemberSource> states) {
    return workspace
        .create(names.size(), states)
        .reduce((file, members) -> copy(file, names, members), Long::sum);
  }

  private long copy(int file, List<String> names, MemberSource states) {
    return inputs.files().get(file).copy(staged.file(names.get(file)), states);
  }
}
