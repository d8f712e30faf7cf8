package org.spindrift.benchmark;

import java.util.Random;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.spindrift.math.kernel.Exponentials;
import org.spindrift.math.kernel.Gram;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.random.Draws;
import org.spindrift.math.random.RandomStream;
import org.spindrift.math.statistics.Moments;
import org.spindrift.model.Dynamics;
import org.spindrift.model.FieldDynamics;
import org.spindrift.model.Integrator;
import org.spindrift.model.builtin.Lorenz63;
import org.spindrift.model.builtin.Lorenz96;

/** The hot loops, on arrays of the sizes that the whole-process benchmarks give them. */
@State(Scope.Thread)
public class ArrayKernels {
  private static final int STUDY = 100;
  private static final int BLOCK = 3907;
  private static final int RING = 100_000;

  private final Random numbers = new Random(1);
  private final RandomStream stream = Draws.of(1, 0, 0).stream(Draws.Purpose.MODEL_NOISE, 0);
  private final double[][] members = rows(3, STUDY);
  private final double[][] block = rows(1, BLOCK);
  private final double[] weights = rows(1, BLOCK)[0];
  private final double[][] ring = rows(1, RING);
  private final double[][] anomalies = rows(24, 40);
  private final double[][] mixing = rows(24, 24);
  private final Dynamics.Stepper lorenz63 =
      new FieldDynamics(new Lorenz63(10, 28, 8.0 / 3), Integrator.EULER, 0.005)
          .stepper(Dynamics.Layout.MEMBERS);
  private final Dynamics.Stepper lorenz96 =
      new FieldDynamics(new Lorenz96(RING, 8), Integrator.RK4, 0.05).stepper(Dynamics.Layout.STATE);

  private double[][] rows(int count, int length) {
    return Rows.each(new double[count][], none -> numbers.doubles(length).toArray());
  }

  @Benchmark
  @OperationsPerInvocation(STUDY * 100)
  @Flops(9)
  public void lorenz63EulerStep() {
    lorenz63.integrate(members, 0, 0.005, 0, 100);
  }

  @Benchmark
  @OperationsPerInvocation(RING)
  @Flops(30)
  public void lorenz96RungeKuttaStep() {
    lorenz96.step(ring, 0);
  }

  @Benchmark
  @OperationsPerInvocation(STUDY)
  @Flops(3)
  public void normalDraw() {
    stream.addNormals(members[0], 1);
  }

  @Benchmark
  @OperationsPerInvocation(BLOCK)
  @Flops(22)
  public void exponential() {
    Exponentials.of(weights, -20, block[0], 0);
  }

  /** The JDK's exponential, for comparison with the kernel above. */
  @Benchmark
  @OperationsPerInvocation(BLOCK)
  @Flops(22)
  public void exponentialOfTheJdk() {
    for (int j = 0; j < BLOCK; j++) {
      weights[j] = Math.exp(-20 * block[0][j]);
    }
  }

  @Benchmark
  @OperationsPerInvocation(BLOCK)
  @Flops(5)
  public Moments weightedMoments() {
    return Moments.of(block, weights, BLOCK / 2.0);
  }

  @Benchmark
  @OperationsPerInvocation(24 * 25 / 2 * 40)
  @Flops(2)
  public double[][] gramTerm() {
    return Gram.of(anomalies, 24);
  }

  @Benchmark
  @OperationsPerInvocation(24 * 24 * 40)
  @Flops(2)
  public double[][] productTerm() {
    return Rows.product(mixing, anomalies);
  }
}
