package org.spindrift.model.ocean;

import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.model.Dynamics;
import org.spindrift.model.Model;
import org.spindrift.model.Transition;

/**
 * Temperature and salinity under advection, wind mixing and sunlight. Time is in days, and any gap
 * is cut into equal steps of at most {@code longestStep}.
 *
 * @param depths of the layers' middles in m, rising; at least two
 */
public record Ocean(
    Basin basin, double[] depths, Currents currents, ColumnPhysics physics, double longestStep)
    implements Model {
  static final double DAY = 86_400;

  @Override
  public int dimension() {
    return basin.starts()[basin.cells()];
  }

  @Override
  public boolean isLinear() {
    return false;
  }

  @Override
  public OptionalDouble step() {
    return OptionalDouble.empty();
  }

  @Override
  public Transition transition(double start, double gap) {
    int steps = (int) Math.max(1, Math.ceil(gap / longestStep - 1e-9));
    return new Transition(
        new Step(this, DAY * gap / steps),
        start,
        gap / steps,
        1,
        steps,
        Covariance.isotropic(dimension(), 0));
  }

  private record Step(Ocean ocean, double seconds) implements Dynamics {
    @Override
    public int dimension() {
      return ocean.dimension();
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
      return 60.0 * dimension();
    }

    @Override
    public Stepper stepper(Layout layout) {
      Basin basin = ocean.basin;
      Advection advection = new Advection(basin, ocean.currents, seconds);
      WaterColumn column = new WaterColumn(ocean.physics, ocean.depths, seconds);
      Consumer<double[]> move =
          state -> {
            if (ocean.currents.fastest() > 0) {
              advection.step(state);
            }
            for (int cell = 0; cell < basin.cells(); cell++) {
              if (basin.levels(cell) > 0) {
                column.step(state, basin.starts()[cell], basin.levels(cell));
              }
            }
          };
      if (layout == Layout.STATE) {
        return (rows, time) -> move.accept(rows[0]);
      }
      return (rows, time) -> {
        for (int member = 0; member < rows[0].length; member++) {
          double[] state = Rows.column(rows, member);
          move.accept(state);
          for (int i = 0; i < state.length; i++) {
            rows[i][member] = state[i];
          }
        }
      };
    }
  }
}
