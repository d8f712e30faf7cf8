package org.spindrift.experiment.run;

import static java.util.Objects.requireNonNull;

import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.blocks.Workspace;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.Series;
import org.spindrift.experiment.Twin;
import org.spindrift.experiment.store.Standing;
import org.spindrift.experiment.store.Tally;
import org.spindrift.experiment.store.Workshop;
import org.spindrift.io.Location;
import org.spindrift.io.Names;
import org.spindrift.io.SavedBlocks;
import org.spindrift.math.DivergenceException;
import org.spindrift.math.Draws;
import org.spindrift.method.Cycle;
import org.spindrift.method.Diagnosis;
import org.spindrift.method.Filter;
import org.spindrift.method.Verifier;
import org.spindrift.model.Transition;
import org.spindrift.sensor.Observation;

/** The one loop that owns time, the truth, scores, output and checkpoints, for any method. */
final class CycleLoop<B> {
  private final Job job;
  private final Filter<B> filter;
  private final int trajectory;
  private final Workshop workshop;
  private final Experiment experiment;
  private final Workspace sceneSpace;
  private final long started = System.nanoTime();
  private final Standing from;
  private B belief;
  private @Nullable Blocks<Reality> reality;
  private Tally tally;
  private int cycle;

  CycleLoop(
      Job job,
      Filter<B> filter,
      int trajectory,
      Standing from,
      Workshop workshop,
      Workspace workspace) {
    this.job = job;
    this.filter = filter;
    this.trajectory = trajectory;
    this.from = from;
    this.workshop = workshop;
    experiment = job.experiment();
    sceneSpace = filter.isTiled() ? workspace : MemoryWorkspace.SERIAL;
    tally = from.tally();
    cycle = from.cycle();
    if (cycle == 0) {
      belief = filter.start(experiment.prior().law(), workspace, draws(0));
      reality =
          experiment.isTwin() ? Reality.start(experiment.course(), trajectory, sceneSpace) : null;
    } else {
      Location folder = workshop.state(from.saved());
      belief = filter.restore(from.saved().belief().load(folder, workspace));
      reality =
          experiment.isTwin()
              ? Reality.restore(from.saved().truth().load(folder, sceneSpace))
              : null;
    }
  }

  /** Runs at least one cycle, and more while {@code goesOn} accepts the one just completed. */
  Standing run(Recorder recorder, IntPredicate goesOn) {
    try {
      do {
        step(recorder);
      } while (goesOn.test(cycle) && cycle < job.cycles());
    } catch (DivergenceException e) {
      boolean isTruthLost = reality != null && !Reality.isFinite(reality);
      return standing(
          isTruthLost
              ? "the true trajectory is not finite; try a smaller model.dt"
              : String.valueOf(e.getMessage()),
          Standing.Saved.NONE);
    }
    // A series may get more rows, so its last state is kept. A finished twin cannot go on.
    return standing(
        "", experiment.isTwin() && cycle == job.cycles() ? Standing.Saved.NONE : save());
  }

  private void step(Recorder recorder) {
    int next = cycle + 1;
    Filter.Step<B> step = filter.assimilate(belief, stage(next));
    Diagnosis diagnosis = step.diagnosis();
    if (!diagnosis.scores().isFinite()) {
      throw new DivergenceException("the estimate is not finite");
    }
    recorder.record(job, trajectory, next, diagnosis, reality);
    tally = tally.after(diagnosis, experiment.dimension(), next > experiment.schedule().burnIn());
    belief = step.belief();
    cycle = next;
  }

  /** Moves the truth on, if there is one, and sets out what the method is given. */
  private Cycle stage(int next) {
    Draws draws = draws(next);
    Transition transition = experiment.transition(experiment.model(), next);
    if (experiment.schedule() instanceof Twin twin) {
      Transition truth =
          twin.model().equals(experiment.model())
              ? transition
              : experiment.transition(twin.model(), next);
      reality = Reality.advance(requireNonNull(reality), truth, twin.sensor(), draws);
      return new Cycle(transition, experiment.sensor(), Reality.scene(reality), draws, null);
    }
    Observation seen =
        Observation.ofPresent(experiment.sensor(), ((Series) experiment.schedule()).row(next));
    return new Cycle(
        transition,
        seen.sensor(),
        sceneSpace.single(new Cycle.Scene(seen.values(), Verifier.BLIND)),
        draws,
        next == 1 && experiment.schedule().gap(1) == 0 ? experiment.prior().law() : null);
  }

  private Draws draws(int of) {
    return Draws.of(experiment.seed(), trajectory, of);
  }

  private Standing.Saved save() {
    String name = Names.unique();
    Location folder = workshop.state(name);
    return new Standing.Saved(
        name,
        SavedBlocks.save(filter.save(belief), folder),
        reality == null ? SavedBlocks.NONE : SavedBlocks.save(Reality.save(reality), folder));
  }

  private Standing standing(String divergence, Standing.Saved saved) {
    return new Standing(
        cycle, tally, from.seconds() + (System.nanoTime() - started) / 1e9, divergence, saved);
  }
}
