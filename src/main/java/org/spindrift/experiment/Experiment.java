package org.spindrift.experiment;

import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.spindrift.experiment.data.ObservationSeries;
import org.spindrift.experiment.data.Schedule;
import org.spindrift.experiment.data.SensorSummary;
import org.spindrift.experiment.data.SeriesGroups;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.statistics.Law;
import org.spindrift.method.Problem;
import org.spindrift.method.bound.TrueModel;
import org.spindrift.model.Model;
import org.spindrift.model.Transition;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.ObservedValues;
import org.spindrift.observation.Sensor;
import org.spindrift.observation.placed.PlacedSource;

/**
 * A model, a prior and sensors, with the times of their observations.
 *
 * @param observationModel all the sensors as one, in alphabetical order
 * @param sensorSummaries what was read from each sensor's files
 * @param beforeLearning the experiment as the file has it; null unless this one has learnt values
 */
public record Experiment(
    long seed,
    Model model,
    Prior prior,
    ObservationModel observationModel,
    List<Sensor> sensors,
    Schedule schedule,
    List<SensorSummary> sensorSummaries,
    @Nullable Experiment beforeLearning)
    implements Serializable {

  /** This model, prior and sensors, with another experiment's truths and observations. */
  Experiment withObservationsOf(Experiment other) {
    return with(other.seed, prior.withSpinUpOf(other.prior), other.schedule, other);
  }

  private Experiment with(
      long seed, Prior prior, Schedule schedule, @Nullable Experiment original) {
    return new Experiment(
        seed, model, prior, observationModel, sensors, schedule, sensorSummaries, original);
  }

  /** The experiment that a twin's truths and observations are drawn from. */
  public Experiment original() {
    return beforeLearning == null ? this : beforeLearning;
  }

  /** The experiment of one trajectory. With groups, that is a series with its own times. */
  public Experiment forTrajectory(int trajectory) {
    return schedule instanceof SeriesGroups groups
        ? with(seed, prior, groups.all().get(trajectory), null)
        : this;
  }

  public int cycles(int trajectory) {
    return schedule instanceof SeriesGroups groups
        ? groups.all().get(trajectory).cycles()
        : schedule.cycles();
  }

  public int dimension() {
    return model.dimension();
  }

  public boolean isTwin() {
    return schedule instanceof TwinSchedule;
  }

  private long[] timestamps() {
    Schedule one = schedule instanceof SeriesGroups groups ? groups.longest() : schedule;
    return one instanceof ObservationSeries series ? series.timestamps() : new long[0];
  }

  public boolean isDated() {
    return timestamps().length > 0;
  }

  /** A cycle's date in microseconds since 1970; null if times are numbers. */
  public @Nullable Long timestamp(int cycle) {
    return isDated() ? timestamps()[cycle - 1] : null;
  }

  /** The bias of each observed value; empty if no sensor has one. */
  public double[] biases() {
    if (sensors.stream().allMatch(sensor -> sensor.bias().length == 0)) {
      return new double[0];
    }
    double[] biases = new double[observationModel.size()];
    sensors.forEach(
        each -> System.arraycopy(each.bias(), 0, biases, each.first(), each.bias().length));
    return biases;
  }

  /** The model that makes the truth, which in a twin may differ from the methods'. */
  Model trueDynamics() {
    return schedule instanceof TwinSchedule twin ? twin.model() : model;
  }

  /** The forecast step that ends at a cycle. */
  public Transition transition(Model dynamics, int cycle) {
    return transition(dynamics, schedule.time(cycle - 1), schedule.gap(cycle));
  }

  public Transition transition(Model dynamics, double start, double gap) {
    return gap == 0
        ? Transition.identity(Covariance.isotropic(dimension(), 0)).withBounds(dynamics.bounds())
        : dynamics.transition(start, gap);
  }

  /** The problem that the methods are given. */
  public Problem problem() {
    return problem(model, observationModel);
  }

  /** The problem with the sensors as they are at one time, and the step that begins then. */
  Problem problemAt(double time) {
    ObservationModel sensorModel = observationModel.at(time);
    Transition step = model.transition(time, model.step().orElse(1));
    return new Problem(model, sensorModel, step, schedule.cycles());
  }

  /** The problem with a twin's true model and sensors. */
  public Problem trueProblem() {
    return schedule instanceof TwinSchedule twin
        ? problem(twin.model(), twin.observationModel())
        : problem();
  }

  private Problem problem(Model dynamics, ObservationModel sensorModel) {
    double span = schedule.time(schedule.cycles()) - schedule.time(0);
    double gap = span / (schedule.cycles() - (schedule.gap(1) == 0 ? 1 : 0));
    // Rounding can take the mean gap just below a step.
    double typical =
        span == 0 ? dynamics.step().orElse(1) : Math.max(gap, dynamics.step().orElse(0));
    PlacedSource placed = schedule.placed();
    int largestBatch =
        schedule.series().stream()
            .mapToInt(ObservationSeries::largestBatch)
            .reduce(sensorModel.size(), Math::max);
    return new Problem(
        dynamics,
        sensorModel.at(schedule.time(1)),
        dynamics.transition(schedule.time(0), typical),
        schedule.cycles(),
        largestBatch + (placed == null ? 0 : placed.largestBatch()));
  }

  /** The law of the true trajectories, which a twin draws from and the bound averages over. */
  public TrueModel trueModel() {
    return new ExperimentTruth(original());
  }

  private record ExperimentTruth(Experiment experiment) implements TrueModel {
    @Override
    public long seed() {
      return experiment.seed;
    }

    @Override
    public int trajectories() {
      return experiment.schedule instanceof TwinSchedule twin ? twin.truths() : 1;
    }

    @Override
    public int cycles() {
      return experiment.schedule.cycles();
    }

    @Override
    public Law prior() {
      return experiment.prior.law();
    }

    @Override
    public Transition transition(int cycle) {
      return experiment.transition(experiment.trueDynamics(), cycle);
    }

    @Override
    public ObservationModel observationModel(int cycle) {
      double time = experiment.schedule.time(cycle);
      if (experiment.schedule instanceof ObservationSeries series) {
        ObservedValues observed = series.observed(cycle);
        return observed
            .select(experiment.observationModel.at(time), observed.usable(new BitSet(0)))
            .model();
      }
      return ((TwinSchedule) experiment.schedule).observationModel().at(time);
    }
  }
}
