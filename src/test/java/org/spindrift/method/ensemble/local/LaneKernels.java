package org.spindrift.method.ensemble.local;

import java.util.Arrays;
import java.util.Random;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.spindrift.benchmark.Flops;
import org.spindrift.math.kernel.LaneLoops;

/** The LETKF's two hot loops, for 20 members and 29 observations. */
@State(Scope.Thread)
public class LaneKernels {
  private static final int MEMBERS = 20;
  private static final int LANES = 128;
  private static final int ENTRIES = MEMBERS * (MEMBERS + 3) / 2;

  private final Random numbers = new Random(1);
  private final BatchedSystem system = new BatchedSystem(MEMBERS, LANES);

  private final double[][] products = rows(32, ENTRIES);
  private final double[] sum = rows(1, ENTRIES)[0];
  private final double[] weights = rows(1, LaneLoops.COMBINED)[0];

  public LaneKernels() {
    system.load(
        LANES,
        (lane, values) -> {
          Arrays.setAll(values, k -> numbers.nextDouble());
          return products[0];
        });
  }

  private double[][] rows(int count, int length) {
    double[][] rows = LaneLoops.alignedRows(count, length);
    for (double[] row : rows) {
      Arrays.setAll(row, k -> numbers.nextDouble());
    }
    return rows;
  }

  @Benchmark
  @OperationsPerInvocation(MEMBERS * MEMBERS * LANES)
  @Flops(2)
  public void localMatrixTerm() {
    system.step(system.vector, system.spare, false, LANES);
  }

  @Benchmark
  @OperationsPerInvocation(32 * ENTRIES)
  @Flops(2)
  public void localGramTerm() {
    double[][] some = new double[LaneLoops.COMBINED][];
    for (int first = 0; first < products.length; first += some.length) {
      System.arraycopy(products, first, some, 0, some.length);
      LaneLoops.addCombination(sum, weights, some);
    }
  }
}
