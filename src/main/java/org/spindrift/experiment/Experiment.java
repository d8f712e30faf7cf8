package org.spindrift.experiment;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.spindrift.math.Covariance;
import org.spindrift.math.Normal;
import org.spindrift.method.Problem;
import org.spindrift.method.bound.Course;
import org.spindrift.model.Model;
import org.spindrift.model.Transition;
import org.spindrift.sensor.Observation;
import org.spindrift.sensor.Sensor;

/**
 * One problem: what is hidden, and what is seen of it.
 *
 * @param sensor all the sensors as one, in alphabetical order
 */
public record Experiment(
    long seed,
    Model model,
    Prior prior,
    Sensor sensor,
    List<Instrument> instruments,
    Schedule schedule)
    implements Serializable {
  public int dimension() {
    return model.dimension();
  }

  public boolean isTwin() {
    return schedule instanceof Twin;
  }

  public boolean isDated() {
    return schedule instanceof Series series && series.timestamps().length > 0;
  }

  public @Nullable Long timestamp(int cycle) {
    return isDated() ? ((Series) schedule).timestamps()[cycle - 1] : null;
  }

  /** The model that makes the truth, which in a twin may differ from the methods'. */
  private Model trueModel() {
    return schedule instanceof Twin twin ? twin.model() : model;
  }

  public Transition transition(Model of, int cycle) {
    double gap = schedule.gap(cycle);
    return gap == 0
        ? Transition.still(Covariance.isotropic(dimension(), 0))
        : of.transition(schedule.time(cycle - 1), gap);
  }

  /** As the methods see it. */
  public Problem problem() {
    return problem(model, sensor);
  }

  public Problem trueProblem() {
    return schedule instanceof Twin twin ? problem(twin.model(), twin.sensor()) : problem();
  }

  private Problem problem(Model of, Sensor seen) {
    double span = schedule.time(schedule.cycles()) - schedule.time(0);
    int gaps = schedule.cycles() - (schedule.gap(1) == 0 ? 1 : 0);
    return new Problem(
        of, seen, of.transition(schedule.time(0), gaps == 0 ? of.step().orElse(1) : span / gaps));
  }

  /** The true law, as the bound and the twin's truths take it. */
  public Course course() {
    return new TrueCourse(this);
  }

  private record TrueCourse(Experiment experiment) implements Course {
    @Override
    public long seed() {
      return experiment.seed;
    }

    @Override
    public int trajectories() {
      return experiment.schedule.trajectories();
    }

    @Override
    public int cycles() {
      return experiment.schedule.cycles();
    }

    @Override
    public Normal prior() {
      return experiment.prior.law();
    }

    @Override
    public Transition transition(int cycle) {
      return experiment.transition(experiment.trueModel(), cycle);
    }

    @Override
    public Sensor sensor(int cycle) {
      return experiment.schedule instanceof Series series
          ? Observation.ofPresent(experiment.sensor, series.row(cycle)).sensor()
          : ((Twin) experiment.schedule).sensor();
    }
  }
}
