package org.spindrift.run;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.spindrift.blocks.Engine;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.blocks.Workspace;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.Schedule;
import org.spindrift.experiment.Study;
import org.spindrift.method.bound.CramerRaoBound;
import org.spindrift.run.store.LedgerEntry;
import org.spindrift.run.store.ResultFolder;

/**
 * The Cramér-Rao bounds that a study still lacks. A light one costs less than its Spark jobs would,
 * so the driver works it out while Spark starts; the tree of blocks and the bits are the same.
 */
public final class BoundRuns {
  private static final double LIGHT_OPERATIONS = 1e9;

  private final ResultFolder output;
  private final List<Wanted> heavy = new ArrayList<>();
  private final CompletableFuture<LedgerEntry> light;

  /** One bound, and the points that share it. */
  private record Wanted(Experiment experiment, List<Integer> points) {}

  public BoundRuns(Study study, ResultFolder output) {
    this.output = output;
    // Points share an experiment as one object. Hashing its records would take a twentieth of a
    // second.
    IdentityHashMap<Experiment, Wanted> known = new IdentityHashMap<>();
    List<Wanted> chosen = new ArrayList<>();
    double operations = 0;
    for (int index = 0; index < study.points().size(); index++) {
      Study.Point point = study.points().get(index);
      double[] stored = output.done().bounds().get(index);
      if (point.bound()
          && (stored == null || stored.length < point.experiment().schedule().cycles())) {
        Wanted wanted = known.get(point.experiment());
        if (wanted == null) {
          wanted = new Wanted(point.experiment(), new ArrayList<>());
          known.put(point.experiment(), wanted);
          operations += operations(point.experiment());
          (operations < LIGHT_OPERATIONS ? chosen : heavy).add(wanted);
        }
        wanted.points.add(index);
      }
    }
    light = CompletableFuture.supplyAsync(() -> compute(chosen, MemoryWorkspace.SERIAL));
  }

  private static double operations(Experiment experiment) {
    Schedule schedule = experiment.schedule();
    double n = experiment.dimension();
    return (experiment.trueProblem().typical().operations() + n * n)
        * n
        * schedule.trajectories()
        * schedule.cycles();
  }

  private static LedgerEntry compute(List<Wanted> bounds, Workspace workspace) {
    LedgerEntry receipt = LedgerEntry.empty();
    for (Wanted wanted : bounds) {
      Experiment experiment = wanted.experiment;
      double[] traces =
          CramerRaoBound.traces(experiment.course(), experiment.trueProblem(), workspace);
      wanted.points.forEach(point -> receipt.bounds().put(point, traces));
    }
    return receipt;
  }

  void commitHeavy(Engine engine) {
    for (Wanted wanted : heavy) {
      try (Workspace workspace = engine.distribute(engine.capacity().cores())) {
        output.commit(compute(List.of(wanted), workspace));
      }
    }
  }

  void commitLight() {
    output.commit(light.join());
  }
}
