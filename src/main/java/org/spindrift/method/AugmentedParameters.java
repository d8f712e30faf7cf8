package org.spindrift.method;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.random.RandomStream;
import org.spindrift.math.statistics.Normal;
import org.spindrift.model.Bounds;
import org.spindrift.model.Dynamics;
import org.spindrift.model.Model;
import org.spindrift.model.ModelException;
import org.spindrift.model.Transition;
import org.spindrift.observation.ObservationModel;

/**
 * Parameters of a model that are estimated with its state, as further components after its own.
 *
 * @param keys as {@link Dynamics#withParameter} takes them
 * @param noise the variance of their random walk over a unit of time
 */
public record AugmentedParameters(List<String> keys, Normal prior, Covariance noise)
    implements Serializable {
  public Problem augment(Problem problem) {
    return new Problem(
        new AugmentedModel(problem.model(), this),
        augment(problem.observationModel()),
        augment(problem.typical()),
        problem.cycles(),
        problem.largestBatch());
  }

  ObservationModel augment(ObservationModel sensor) {
    return sensor.with(sensor.matrix().widened(keys.size()), sensor.noise());
  }

  Transition augment(Transition transition) {
    Covariance walk = noise.times(transition.dt() * transition.stepsPerSubinterval());
    return new Transition(
        new AugmentedDynamics(transition.dynamics(), keys),
        transition.start(),
        transition.dt(),
        transition.subintervals(),
        transition.stepsPerSubinterval(),
        Covariance.independent(List.of(transition.noise(), walk)),
        transition.bounds());
  }

  private record AugmentedModel(Model model, AugmentedParameters parameters) implements Model {
    @Override
    public int dimension() {
      return model.dimension() + parameters.keys.size();
    }

    @Override
    public boolean isLinear() {
      return false;
    }

    @Override
    public OptionalDouble step() {
      return model.step();
    }

    @Override
    public Transition transition(double start, double gap) {
      return parameters.augment(model.transition(start, gap));
    }

    @Override
    public Bounds bounds() {
      return model.bounds();
    }
  }

  /** Each member moves by the map with its own parameters. */
  private record AugmentedDynamics(Dynamics dynamics, List<String> keys) implements Dynamics {
    @Override
    public int dimension() {
      return dynamics.dimension() + keys.size();
    }

    @Override
    public boolean isLinear() {
      return false;
    }

    @Override
    public boolean hasDerivatives() {
      return false;
    }

    @Override
    public double operations() {
      return 8 * dynamics.operations();
    }

    @Override
    public boolean isRandom() {
      return dynamics.isRandom();
    }

    @Override
    public void addNoise(Layout layout, double[][] rows, double time, RandomStream random) {
      if (isRandom()) {
        eachMember(
            layout, rows, (own, j, state) -> own.addNoise(Layout.STATE, state, time, random));
      }
    }

    @Override
    public Stepper stepper(Layout layout) {
      return stepper(layout, 0);
    }

    @Override
    public boolean runsEachMemberApart() {
      return dynamics.unwrapped().runsEachMemberApart();
    }

    private Stepper stepper(Layout layout, int firstMember) {
      return new Stepper() {
        @Override
        public Stepper fromMember(int first) {
          return stepper(layout, first);
        }

        @Override
        public void step(double[][] rows, double time) {
          integrate(rows, time, 0, 0, 1);
        }

        @Override
        public void integrate(double[][] rows, double start, double dt, int first, int steps) {
          if (steps > 0) {
            eachMember(
                layout,
                rows,
                (own, j, x) ->
                    own.stepper(Layout.STATE)
                        .fromMember(firstMember + j)
                        .integrate(x, start, dt, first, steps));
          }
        }
      };
    }

    /** Changes a block's member j, which is the one row of {@code state}, by its own map. */
    @FunctionalInterface
    private interface Move {
      void apply(Dynamics own, int j, double[][] state);
    }

    private void eachMember(Layout layout, double[][] rows, Move move) {
      int n = dynamics.dimension();
      double[][] members = layout == Layout.STATE ? rows : Rows.transpose(rows);
      for (int j = 0; j < members.length; j++) {
        Dynamics own = dynamics;
        for (int k = 0; k < keys.size(); k++) {
          own = own.withParameter(keys.get(k), members[j][n + k]).orElseThrow();
        }
        double[] state = Arrays.copyOf(members[j], n);
        try {
          move.apply(own, j, new double[][] {state});
        } catch (ModelException e) {
          throw e.inBlock(j);
        }
        System.arraycopy(state, 0, members[j], 0, n);
        for (int i = 0; i < n && members != rows; i++) {
          rows[i][j] = state[i];
        }
      }
    }
  }
}
