package org.spindrift.sensor;

import java.util.Arrays;
import java.util.List;
import org.spindrift.math.Covariance;
import org.spindrift.math.LinearMap;
import org.spindrift.math.Magnitudes;
import org.spindrift.math.Moments;
import org.spindrift.math.RandomStream;
import org.spindrift.math.Vectors;

/** The law y = h(x) + v with normal v. */
public record GaussianSensor(LinearMap view, Response response, Covariance noise)
    implements Sensor {

  public static GaussianSensor linear(LinearMap view, Covariance noise) {
    return new GaussianSensor(view, new Response.Direct(), noise);
  }

  @Override
  public GaussianSensor with(LinearMap otherView, Covariance otherNoise) {
    int more = otherView.columns() - view.columns();
    return new GaussianSensor(otherView, more > 0 ? response.widened(more) : response, otherNoise);
  }

  /** Independent sensors, one under another. */
  public static GaussianSensor stack(List<GaussianSensor> parts) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    return new GaussianSensor(
        LinearMap.stack(parts.stream().map(GaussianSensor::view).toList()),
        StackedResponse.of(
            parts.stream()
                .map(part -> new StackedResponse.Part(part.view, part.response))
                .toList()),
        Covariance.independent(parts.stream().map(GaussianSensor::noise).toList()));
  }

  /** The sensor that sees each of these values times a factor, with the same noise. */
  public GaussianSensor scaled(double[] factors) {
    if (response instanceof ChangingView changing) {
      return new GaussianSensor(view, changing.scaled(factors), noise);
    }
    return isLinear()
        ? with(ScaledResponse.byRow(view, factors), noise)
        : new GaussianSensor(view, new ScaledResponse(response, factors), noise);
  }

  @Override
  public GaussianSensor select(int[] rows) {
    return new GaussianSensor(view.select(rows), response.select(rows), noise.select(rows));
  }

  @Override
  public GaussianSensor at(double time) {
    return response.varies()
        ? new GaussianSensor(response.viewAt(view, time), response.at(time), noise)
        : this;
  }

  @Override
  public boolean isLinear() {
    return response.isLinear();
  }

  public double[] predict(double[] state) {
    return response.predict(view, state);
  }

  /** h of each member. Rows may be shared with the members: do not write to them. */
  public double[][] predict(double[][] members) {
    return response.predict(view, members);
  }

  /** The Jacobian of h at {@code state}. */
  public LinearMap jacobian(double[] state) {
    return response.jacobian(view, state);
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
