package org.spindrift.model.velocity;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.spindrift.geometry.GaussianBlur;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.random.RandomStream;
import org.spindrift.model.JumpDynamics;

/**
 * A velocity field that changes at random (Monbet 2009). At each step a member either takes a
 * guiding velocity, wherever one is given, or keeps a share of its own smoothed field.
 *
 * @param retention the share that a step keeps
 * @param share the probability of following the guide
 * @param times of the guides, rising
 * @param guides a state for each time, with NaN where nothing is given
 */
public record VelocityDynamics(
    GaussianBlur smoother, double retention, double share, double[] times, double[][] guides)
    implements JumpDynamics {
  private static final double GRAVITY = 9.81;

  /** The group speed of waves in deep water, in m/s, from their period in seconds. */
  public static double groupSpeed(double period) {
    return GRAVITY * period / (4 * Math.PI);
  }

  @Override
  public int dimension() {
    return smoother.along().rows();
  }

  @Override
  public double operations() {
    return 2.0 * (smoother.along().start(dimension()) + smoother.down().start(dimension()));
  }

  @Override
  public void addNoise(Layout layout, double[][] rows, double time, RandomStream random) {
    if (layout == Layout.STATE) {
      double[][] one =
          Arrays.stream(rows[0]).mapToObj(value -> new double[] {value}).toArray(double[][]::new);
      addNoise(Layout.MEMBERS, one, time, random);
      Arrays.setAll(rows[0], i -> one[i][0]);
      return;
    }
    double[] guide = guide(time);
    int[] followers =
        IntStream.range(0, rows[0].length).filter(j -> random.nextDouble() < share).toArray();
    double[][] smooth = smoother.apply(Rows.copy(Arrays.copyOf(rows, dimension())));
    for (int i = 0; i < smooth.length; i++) {
      for (int j = 0; j < smooth[i].length; j++) {
        rows[i][j] = retention * smooth[i][j];
      }
      if (i < guide.length && !Double.isNaN(guide[i])) {
        for (int j : followers) {
          rows[i][j] = guide[i];
        }
      }
    }
  }

  /** The latest guide at the start of a step: a forecast may not know a later one. */
  private double[] guide(double time) {
    // A sum of steps may fall just short of the time that it stands for.
    int found = Arrays.binarySearch(times, time + 1e-12 * Math.max(1, Math.abs(time)));
    int latest = found >= 0 ? found : -found - 2;
    return latest < 0 ? new double[0] : guides[latest];
  }
}
