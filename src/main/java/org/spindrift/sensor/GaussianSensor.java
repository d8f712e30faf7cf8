package org.spindrift.sensor;

import java.util.Arrays;
import org.spindrift.math.Covariance;
import org.spindrift.math.LinearMap;
import org.spindrift.math.Magnitudes;
import org.spindrift.math.Moments;
import org.spindrift.math.RandomStream;
import org.spindrift.math.Vectors;

/** The law y = h(x) + v with normal v, where h applies a response to each entry of Hx. */
public record GaussianSensor(LinearMap view, Response response, Covariance noise)
    implements Sensor {

  public static GaussianSensor linear(LinearMap view, Covariance noise) {
    return new GaussianSensor(view, new Response.Direct(), noise);
  }

  @Override
  public GaussianSensor with(LinearMap otherView, Covariance otherNoise) {
    return new GaussianSensor(otherView, response, otherNoise);
  }

  @Override
  public boolean isLinear() {
    return response instanceof Response.Direct;
  }

  public double[] predict(double[] state) {
    return response.of(view.apply(state));
  }

  /** h of each member. Rows may be shared with the members: do not write to them. */
  public double[][] predict(double[][] members) {
    double[][] predicted = view.view(members);
    for (int i = 0; i < predicted.length; i++) {
      predicted[i] = response.of(predicted[i]);
    }
    return predicted;
  }

  /** The Jacobian of h at {@code state}. */
  public LinearMap jacobian(double[] state) {
    if (isLinear()) {
      return view;
    }
    double[] seen = view.apply(state);
    LinearMap.Builder builder = new LinearMap.Builder();
    for (int row = 0; row < seen.length; row++) {
      double slope = response.slope(seen[row]);
      for (int k = view.start(row); k < view.start(row + 1); k++) {
        builder.add(view.column(k), slope * view.value(k));
      }
      builder.endRow();
    }
    return builder.build(view.columns());
  }

  @Override
  public double[] draw(double[] state, RandomStream random) {
    double[] values = predict(state);
    noise.perturb(values, random);
    return values;
  }

  @Override
  public void addLogDensity(double[] values, double[][] members, double[] logs) {
    noise.addLogDensity(values, predict(members), logs);
  }

  @Override
  public double[][] informationRoot(double[] state) {
    double[][] jacobian = jacobian(state).dense();
    noise.whiten(jacobian);
    return jacobian;
  }

  @Override
  public Moments expect(Moments state) {
    double[] reach =
        Magnitudes.through(
            jacobian(state.mean()), Arrays.stream(state.variance()).map(Math::sqrt).toArray());
    return new Moments(predict(state.mean()), Vectors.times(reach, reach))
        .plusNoise(noise.variances());
  }
}
