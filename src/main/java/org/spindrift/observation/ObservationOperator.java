package org.spindrift.observation;

import java.io.Serializable;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.LinearMap;

/** The function h of a sensor, given the sensor's view. */
public interface ObservationOperator extends Serializable {
  double[] predict(LinearMap matrix, double[] state);

  /** Rows may be shared with the members. Members' rows outside the view may be null. */
  double[][] predict(LinearMap matrix, double[][] members);

  LinearMap jacobian(LinearMap matrix, double[] state);

  /** Whether h(x) is the view times x. */
  default boolean isLinear() {
    return false;
  }

  /** The response of some rows. One that treats all rows alike is its own. */
  default ObservationOperator select(int[] rows) {
    return this;
  }

  /** The response to a state with more components after its own. */
  default ObservationOperator widened(int more) {
    return this;
  }

  /** The operator with a factor on each value. */
  default ObservationOperator scaled(double[] factors) {
    return new ScaledOperator(this, factors);
  }

  /** Whether it changes with time. */
  default boolean varies() {
    return false;
  }

  default ObservationOperator at(double time) {
    return this;
  }

  /** The view that goes with {@link #at}. */
  default LinearMap matrixAt(LinearMap matrix, double time) {
    return matrix;
  }

  /** The view as it is. */
  record Direct() implements ObservationOperator {
    @Override
    public double[] predict(LinearMap matrix, double[] state) {
      return matrix.apply(state);
    }

    @Override
    public double[][] predict(LinearMap matrix, double[][] members) {
      return matrix.times(members);
    }

    @Override
    public LinearMap jacobian(LinearMap matrix, double[] state) {
      return matrix;
    }

    @Override
    public boolean isLinear() {
      return true;
    }
  }

  /** A multiple of the square of each value in view. */
  record Square(double coefficient) implements ObservationOperator {
    private double[] of(double[] values) {
      return Vectors.affine(Vectors.times(values, values), coefficient, 0);
    }

    @Override
    public double[] predict(LinearMap matrix, double[] state) {
      return of(matrix.apply(state));
    }

    @Override
    public double[][] predict(LinearMap matrix, double[][] members) {
      return Rows.each(matrix.times(members), this::of);
    }

    @Override
    public LinearMap jacobian(LinearMap matrix, double[] state) {
      return ScaledOperator.byRow(matrix, Vectors.affine(matrix.apply(state), 2 * coefficient, 0));
    }
  }
}
