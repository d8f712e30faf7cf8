package org.spindrift.run;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.spindrift.blocks.Engine;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.blocks.Workspace;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.Study;
import org.spindrift.method.bound.CramerRaoBound;
import org.spindrift.run.store.LedgerEntry;
import org.spindrift.run.store.ResultFolder;

/**
 * The Cramér-Rao bounds that a study still lacks. A light one costs less than its Spark jobs would,
 * so the driver computes it while Spark starts, with the same blocks and so the same bits.
 */
final class BoundRuns {
  private static final double LIGHT_OPERATIONS = 1e9;

  private final ResultFolder output;
  private final List<Bound> heavy = new ArrayList<>();
  private final CompletableFuture<LedgerEntry> light;

  /** One bound, and the points that share it. */
  private record Bound(Experiment experiment, List<Integer> points) {}

  BoundRuns(Study study, ResultFolder output) {
    this.output = output;
    // Points share an experiment as one object, and hashing its records would take 50 ms.
    IdentityHashMap<Experiment, Bound> known = new IdentityHashMap<>();
    List<Bound> cheap = new ArrayList<>();
    double operations = 0;
    for (int index = 0; index < study.points().size(); index++) {
      Study.Point point = study.points().get(index);
      Experiment experiment = point.experiment();
      int stored = output.done().bounds().getOrDefault(index, new double[0]).length;
      if (point.bound() && stored < experiment.schedule().cycles()) {
        Bound bound = known.computeIfAbsent(experiment, key -> new Bound(key, new ArrayList<>()));
        if (bound.points.isEmpty()) {
          double n = experiment.dimension();
          double perCycle = (experiment.trueProblem().typical().operations() + n * n) * n;
          operations +=
              perCycle * experiment.schedule().trajectories() * experiment.schedule().cycles();
          (operations < LIGHT_OPERATIONS ? cheap : heavy).add(bound);
        }
        bound.points.add(index);
      }
    }
    light = CompletableFuture.supplyAsync(() -> compute(cheap, MemoryWorkspace.SERIAL));
  }

  private static LedgerEntry compute(List<Bound> bounds, Workspace workspace) {
    LedgerEntry done = LedgerEntry.empty();
    for (Bound bound : bounds) {
      Experiment experiment = bound.experiment;
      double[] traces =
          CramerRaoBound.traces(experiment.trueModel(), experiment.trueProblem(), workspace);
      bound.points.forEach(point -> done.bounds().put(point, traces));
    }
    return done;
  }

  void commitHeavy(Engine engine) {
    for (Bound bound : heavy) {
      try (Workspace workspace = engine.distribute(engine.capacity().cores())) {
        output.commit(compute(List.of(bound), workspace));
      }
    }
  }

  void commitLight() {
    output.commit(light.join());
  }
}
