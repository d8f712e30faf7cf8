package org.spindrift.math.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.spindrift.math.Dense.assertClose;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.math.Dense;

class MomentsTest {
  @Property(seed = "1", tries = 100)
  void mergedPartsHaveTheWeightedMomentsOfTheWhole(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 10) int cut) {
    Random random = new Random(seed);
    SimpleMatrix members = Dense.matrix(3, 11, random);
    double[] weights = random.doubles(11).toArray();
    double total = Arrays.stream(weights).sum();
    SimpleMatrix mean = members.mult(new SimpleMatrix(weights)).divide(total);
    SimpleMatrix centred = members.minus(mean.mult(SimpleMatrix.ones(1, 11)));
    SimpleMatrix covariance =
        centred.mult(SimpleMatrix.diag(weights)).mult(centred.transpose()).divide(total);
    double[][] a = members.cols(0, cut).toArray2();
    double[][] b = members.cols(cut, 11).toArray2();
    double[] u = Arrays.copyOf(weights, cut);
    double[] v = Arrays.copyOfRange(weights, cut, 11);
    double first = Arrays.stream(u).sum();
    double second = Arrays.stream(v).sum();
    Shares shares = Shares.ofLogs(Math.log(first), Math.log(second));

    Moments moments = Moments.of(a, u, first).merge(Moments.of(b, v, second), shares);
    CrossMoments cross =
        CrossMoments.of(a, a, u, first).merge(CrossMoments.of(b, b, v, second), shares);

    assertClose(moments.mean(), mean, 1e-13);
    assertClose(moments.variance(), covariance.diag(), 1e-13);
    assertClose(cross.covariance(), covariance, 1e-13);
  }

  @Test
  void aPartWithoutWeightChangesNothing() {
    Moments dead = Moments.of(new double[][] {{5}}, new double[] {0}, 0);
    Moments alive = Moments.of(new double[][] {{1, 3}}, new double[] {1, 1}, 2);

    Moments merged = dead.merge(alive, Shares.ofLogs(Double.NEGATIVE_INFINITY, -5000));

    assertThat(merged.mean()).containsExactly(2);
    assertThat(merged.variance()).containsExactly(1);
  }

  @ParameterizedTest
  @ValueSource(doubles = {-1e9, 1e22, 1e160})
  void aFarFirstMemberWithoutWeightCostsNoDigits(double far) {
    Moments moments =
        Moments.of(
            new double[][] {{far, 1, 2, 3}, {0.1, 0.1, 0.1, 0.1}},
            new double[] {0, 0.1, 0.2, 0.1},
            0.4);
    assertThat(moments.mean()).containsExactly(new double[] {2, 0.1}, within(1e-15));
    assertThat(moments.variance()[0]).isCloseTo(0.5, within(1e-15));
    assertThat(moments.variance()[1]).isZero();
  }
}
