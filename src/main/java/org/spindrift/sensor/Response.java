package org.spindrift.sensor;

import java.io.Serializable;
import org.spindrift.math.LinearMap;
import org.spindrift.math.Rows;
import org.spindrift.math.Vectors;

/** The function h of a sensor, given the sensor's view. */
public interface Response extends Serializable {
  double[] predict(LinearMap view, double[] state);

  /** Rows may be shared with the members. Members' rows outside the view may be null. */
  double[][] predict(LinearMap view, double[][] members);

  LinearMap jacobian(LinearMap view, double[] state);

  /** Whether h(x) is the view times x. */
  default boolean isLinear() {
    return false;
  }

  /** The response of some rows. One that treats all rows alike is its own. */
  default Response select(int[] rows) {
    return this;
  }

  /** The response to a state with more components after its own. */
  default Response widened(int more) {
    return this;
  }

  default boolean varies() {
    return false;
  }

  default Response at(double time) {
    return this;
  }

  /** The view that goes with {@link #at}. */
  default LinearMap viewAt(LinearMap view, double time) {
    return view;
  }

  /** The view as it is. */
  record Direct() implements Response {
    @Override
    public double[] predict(LinearMap view, double[] state) {
      return view.apply(state);
    }

    @Override
    public double[][] predict(LinearMap view, double[][] members) {
      return view.view(members);
    }

    @Override
    public LinearMap jacobian(LinearMap view, double[] state) {
      return view;
    }

    @Override
    public boolean isLinear() {
      return true;
    }
  }

  /** A multiple of the square of each value in view. */
  record Square(double coefficient) implements Response {
    private double[] of(double[] values) {
      return Vectors.affine(Vectors.times(values, values), coefficient, 0);
    }

    @Override
    public double[] predict(LinearMap view, double[] state) {
      return of(view.apply(state));
    }

    @Override
    public double[][] predict(LinearMap view, double[][] members) {
      return Rows.each(view.view(members), this::of);
    }

    @Override
    public LinearMap jacobian(LinearMap view, double[] state) {
      return ScaledResponse.byRow(view, Vectors.affine(view.apply(state), 2 * coefficient, 0));
    }
  }
}
