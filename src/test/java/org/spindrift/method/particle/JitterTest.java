package org.spindrift.method.particle;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.spindrift.blocks.Split;
import org.spindrift.math.Sampling;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.method.Setting;

class JitterTest {
  private static final int COUNT = 1000;
  private static final double BANDWIDTH = 0.5 * Math.pow(COUNT, -1.0 / 5);

  /** Resamples particles at 0, 1, 2 and so on, in a cycle that neither moves nor weighs them. */
  private static double[] resampled(double[] weights) {
    return SampleParticles.states(
        SampleParticles.step(
                Setting.BASE.withNoise(0),
                new ParticleFilter(
                    COUNT, StandardProposal.PRIOR, 1, Resampling.SYSTEMATIC, 0.5, Ancestry.NONE),
                SampleParticles.numbered(Split.ofMembers(COUNT, 1), weights),
                Setting.MISSING)
            .belief());
  }

  @Test
  void anOnlyChildStaysWhereItIs() {
    assertThat(resampled(Vectors.filled(COUNT, 1.0 / COUNT)))
        .isEqualTo(IntStream.range(0, COUNT).asDoubleStream().toArray());
  }

  /** Two points a unit apart have the sample variance ½. */
  @Test
  void copiesSpreadByTheBandwidthTimesTheWeightedDeviation() {
    double[] weights = new double[COUNT];
    weights[3] = 0.5;
    weights[4] = 0.5;

    double[] moves = Arrays.stream(resampled(weights)).map(x -> x - Math.rint(x)).toArray();

    assertCentredWithDeviation(moves, BANDWIDTH * Math.sqrt(0.5));
  }

  /** The numbers from 0 to N − 1 have the sample variance N(N + 1)/12. */
  @Test
  void aLoneSurvivorsCopiesSpreadByTheUnweightedDeviation() {
    double[] weights = new double[COUNT];
    weights[0] = 1;

    assertCentredWithDeviation(
        resampled(weights), BANDWIDTH * Math.sqrt(COUNT * (COUNT + 1) / 12.0));
  }

  private static void assertCentredWithDeviation(double[] moves, double deviation) {
    assertThat(Arrays.stream(moves).distinct().count()).isEqualTo(COUNT);
    Sampling.assertMeans(
        COUNT,
        j -> new double[] {moves[j] / deviation, Math.pow(moves[j] / deviation, 2)},
        new double[] {0, 1},
        0.06);
  }
}
