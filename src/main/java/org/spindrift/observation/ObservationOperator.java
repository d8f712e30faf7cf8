package org.spindrift.observation;

import java.io.Serializable;
import java.util.List;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.LinearMap;

/**
 * The observation operator h(x). Each call is given the {@linkplain ObservationModel#matrix matrix}
 * of its observation model.
 */
public interface ObservationOperator extends Serializable {
  double[] predict(LinearMap matrix, double[] state);

  /** Rows may be shared with the members. Those of components that h does not read may be null. */
  double[][] predict(LinearMap matrix, double[][] members);

  LinearMap jacobian(LinearMap matrix, double[] state);

  /** Whether h(x) is the matrix times x. */
  default boolean isLinear() {
    return false;
  }

  /** The user's formulas in it, each as its key and its text, for messages. */
  default List<String> formulas() {
    return List.of();
  }

  /** The operator for some of the values. One that treats all values alike returns itself. */
  default ObservationOperator select(int[] rows) {
    return this;
  }

  /** The operator for a state that has {@code more} further components at its end. */
  default ObservationOperator widened(int more) {
    return this;
  }

  /** The operator with a factor on each value. */
  default ObservationOperator scaled(double[] factors) {
    return new ScaledOperator(this, factors);
  }

  /** The operator at one time. One that does not change returns its equal. */
  default ObservationOperator at(double time) {
    return this;
  }

  /** The matrix that goes with {@link #at}. */
  default LinearMap matrixAt(LinearMap matrix, double time) {
    return matrix;
  }

  /** h(x) = Hx. */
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

  /** h(x) = c (Hx)², value by value. */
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
