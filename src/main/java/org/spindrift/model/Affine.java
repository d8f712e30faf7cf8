package org.spindrift.model;

import java.util.Arrays;
import java.util.Optional;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.LinearMap;

/** The map x′ = Fx + b. */
public record Affine(LinearMap matrix, double[] offset) implements Dynamics {

  public static Affine identity(int dimension) {
    return new Affine(LinearMap.identity(dimension), new double[0]);
  }

  /** An empty offset stands for zeros. */
  public double offset(int component) {
    return offset.length == 0 ? 0 : offset[component];
  }

  @Override
  public int dimension() {
    return matrix.rows();
  }

  @Override
  public boolean isLinear() {
    return true;
  }

  @Override
  public double operations() {
    return 2.0 * (matrix.start(dimension()) + dimension());
  }

  @Override
  public Stepper stepper(Layout layout) {
    return switch (layout) {
      case MEMBERS -> (rows, time) -> applyToMembers(rows, true);
      case STATE -> (rows, time) -> applyToState(rows[0]);
      case TANGENT ->
          (rows, time) -> {
            applyToMembers(rows, false);
            applyToState(rows[dimension()]);
          };
    };
  }

  @Override
  public AdjointStepper adjoint() {
    return (state, time, gradient) ->
        System.arraycopy(matrix.applyTransposed(gradient), 0, gradient, 0, gradient.length);
  }

  /** One number sets the whole diagonal, or every offset. */
  @Override
  public Optional<Dynamics> withParameter(String key, double value) {
    return switch (key) {
      case "transition" -> Optional.of(new Affine(matrix.withDiagonal(value), offset));
      case "offset" -> Optional.of(new Affine(matrix, Vectors.filled(dimension(), value)));
      default -> Optional.empty();
    };
  }

  private void applyToMembers(double[][] rows, boolean withOffset) {
    if (matrix.isDiagonal()) {
      for (int i = 0; i < dimension(); i++) {
        Vectors.rescale(rows[i], matrix.pivot(i), withOffset ? offset(i) : 0);
      }
      return;
    }
    double[][] before = Rows.copy(rows);
    for (int i = 0; i < dimension(); i++) {
      Arrays.fill(rows[i], withOffset ? offset(i) : 0);
    }
    matrix.addProduct(before, rows);
  }

  private void applyToState(double[] state) {
    double[] image = matrix.apply(state);
    for (int i = 0; i < state.length; i++) {
      state[i] = image[i] + offset(i);
    }
  }
}
