package org.spindrift.experiment;

import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.statistics.Law;
import org.spindrift.method.Problem;
import org.spindrift.method.bound.TrueModel;
import org.spindrift.model.Model;
import org.spindrift.model.Transition;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.ObservedValues;
import org.spindrift.observation.Sensor;

/**
 * One problem: what is hidden, and what is seen of it.
 *
 * @param observationModel all the sensors as one, in alphabetical order
 * @param accounts what was read from each sensor's files
 * @param written the experiment as the file has it, if this one has learnt keys
 */
public record Experiment(
    long seed,
    Model model,
    Prior prior,
    ObservationModel observationModel,
    List<Sensor> sensors,
    Schedule schedule,
    List<SensorSummary> accounts,
    @Nullable Experiment written)
    implements Serializable {

  /** This model and these sensors, before the truths and observations of another experiment. */
  public Experiment facing(Experiment other) {
    return new Experiment(
        other.seed,
        model,
        prior.withSpinUpOf(other.prior),
        observationModel,
        sensors,
        other.schedule,
        accounts,
        other);
  }

  /** The experiment that a twin's truths and observations are drawn from. */
  public Experiment origin() {
    return written == null ? this : written;
  }

  /** As one trajectory meets it: a group has times of its own. */
  public Experiment of(int trajectory) {
    return schedule instanceof SeriesGroups groups
        ? new Experiment(
            seed,
            model,
            prior,
            observationModel,
            sensors,
            groups.all().get(trajectory),
            accounts,
            null)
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

  public @Nullable Long timestamp(int cycle) {
    return isDated() ? timestamps()[cycle - 1] : null;
  }

  /** What each value's sensor adds to it; empty if none adds anything. */
  public double[] biases() {
    if (sensors.stream().allMatch(instrument -> instrument.bias().length == 0)) {
      return new double[0];
    }
    double[] biases = new double[observationModel.size()];
    sensors.forEach(
        each -> System.arraycopy(each.bias(), 0, biases, each.first(), each.bias().length));
    return biases;
  }

  /** The model that makes the truth, which in a twin may differ from the methods'. */
  private Model trueModel() {
    return schedule instanceof TwinSchedule twin ? twin.model() : model;
  }

  public Transition transition(Model of, int cycle) {
    double gap = schedule.gap(cycle);
    return gap == 0
        ? Transition.still(Covariance.isotropic(dimension(), 0)).within(of.bounds())
        : of.transition(schedule.time(cycle - 1), gap);
  }

  /** As the methods see it. */
  public Problem problem() {
    return problem(model, observationModel);
  }

  /** With the sensors as they are at one time, and the step that begins then. */
  public Problem problemAt(double time) {
    return new Problem(
        model,
        observationModel.at(time),
        model.transition(time, model.step().orElse(1)),
        schedule.cycles());
  }

  public Problem trueProblem() {
    return schedule instanceof TwinSchedule twin
        ? problem(twin.model(), twin.observationModel())
        : problem();
  }

  private Problem problem(Model of, ObservationModel seen) {
    double span = schedule.time(schedule.cycles()) - schedule.time(0);
    double gap = span / (schedule.cycles() - (schedule.gap(1) == 0 ? 1 : 0));
    // Repeated times can take the mean gap below a step.
    double typical = span == 0 ? of.step().orElse(1) : Math.max(gap, of.step().orElse(0));
    int largestBatch =
        schedule.series().stream()
            .mapToInt(ObservationSeries::largestBatch)
            .reduce(seen.size(), Math::max);
    return new Problem(
        of,
        seen.at(schedule.time(1)),
        of.transition(schedule.time(0), typical),
        schedule.cycles(),
        largestBatch);
  }

  /** The true law, as the bound and the twin's truths take it. */
  public TrueModel course() {
    return new TrueCourse(origin());
  }

  private record TrueCourse(Experiment experiment) implements TrueModel {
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
      return experiment.transition(experiment.trueModel(), cycle);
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
