package org.spindrift.math.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.spindrift.math.Dense.assertClose;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.spindrift.math.Dense;
import org.spindrift.math.Sampling;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.random.RandomStream;
import org.spindrift.math.statistics.Normal;

class CovarianceTest {
  @Property(seed = "1", tries = 200)
  void theRootGivesTheMatrixBackInAnyUnits(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 6) int n, @ForAll Dense.Shape shape) {
    Random random = new Random(seed);
    SimpleMatrix matrix = Dense.covariance(n, shape, random);
    double[] units = random.doubles(n, -20, 20).map(e -> Math.pow(10, e)).toArray();
    SimpleMatrix to = SimpleMatrix.diag(units);
    SimpleMatrix back = SimpleMatrix.diag(Arrays.stream(units).map(u -> 1 / u).toArray());

    Covariance covariance = Covariance.checked(to.mult(matrix).mult(to).toArray2());

    assertClose(
        back.mult(new SimpleMatrix(covariance.dense())).mult(back).toArray2(), matrix, 1e-12);
  }

  @Property(seed = "1", tries = 1000)
  void roundingDoesNotHideThatAMatrixIsSingular(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 6) int n, @ForAll Dense.Shape shape) {
    double[][] matrix = Dense.covariance(n, shape, new Random(seed)).toArray2();

    assertThat(Covariance.checked(matrix).isSingular()).isEqualTo(shape == Dense.Shape.SINGULAR);
  }

  @Property(seed = "1", tries = 100)
  void partsAndImagesAreThoseOfTheMatrix(@ForAll long seed, @ForAll Dense.Shape shape) {
    Random random = new Random(seed);
    SimpleMatrix matrix = Dense.covariance(5, shape, random);
    SimpleMatrix view = Dense.matrix(3, 5, random);
    Covariance covariance = Covariance.checked(matrix.toArray2());
    int[] chosen = {1, 3, 4};

    assertClose(covariance.select(chosen).dense(), Dense.part(matrix, chosen), 1e-12);
    assertClose(
        covariance.variancesThrough(LinearMap.of(view.toArray2())),
        view.mult(matrix).mult(view.transpose()).diag(),
        1e-12);
  }

  @Test
  void independentPartsLieAlongTheDiagonal() {
    Covariance pair = Covariance.checked(new double[][] {{2, 1}, {1, 3}});

    assertClose(
        Covariance.independent(List.of(Covariance.isotropic(1, 4), pair)).dense(),
        new SimpleMatrix(new double[][] {{4, 0, 0}, {0, 2, 1}, {0, 1, 3}}),
        1e-14);
  }

  @ParameterizedTest
  @EnumSource
  void drawsHaveTheCovarianceInBothLayouts(Dense.Shape shape) {
    SimpleMatrix matrix = Dense.covariance(3, shape, new Random(1));
    Normal law = new Normal(new double[3], Covariance.checked(matrix.toArray2()));
    RandomStream random = Sampling.stream(1);
    double[][] members = law.draw(20_000, random);

    Sampling.assertMeans(20_000, j -> outer(Rows.column(members, j)), matrix.getDDRM().data, 0.1);
    Sampling.assertMeans(20_000, j -> outer(law.draw(random)), matrix.getDDRM().data, 0.1);
  }

  @Test
  void aMatrixThatIsNoCovarianceIsRefusedWithTheCause() {
    assertRefused(new double[][] {{-1}}, "negative variance");
    assertRefused(new double[][] {{1, 0.5}, {0.4, 1}}, "not symmetric");
    assertRefused(new double[][] {{1e-20, 2e-20}, {2e-20, 1e-20}}, "correlation beyond 1");
    assertRefused(new double[][] {{1, 0.9, -0.9}, {0.9, 1, 0.9}, {-0.9, 0.9, 1}}, "indefinite");
  }

  private static void assertRefused(double[][] matrix, String cause) {
    assertThatThrownBy(() -> Covariance.checked(matrix))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(cause);
  }

  private static double[] outer(double[] vector) {
    return Dense.gram(new SimpleMatrix(vector)).getDDRM().data;
  }
}
