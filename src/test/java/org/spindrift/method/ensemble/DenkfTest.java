package org.spindrift.method.ensemble;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.spindrift.Cli;
import org.spindrift.Duck;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.geometry.GaspariCohn;
import org.spindrift.geometry.Geometry;
import org.spindrift.math.Dense;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.method.Lag;
import org.spindrift.method.Setting;
import org.spindrift.method.ensemble.local.Localization;
import org.spindrift.observation.GaussianObservationModel;

class DenkfTest {
  private static final int MEMBERS = 6;
  private static final int SIZE = 9;

  @TempDir Path folder;

  /** The paper's update in plain matrices, a component at a time, with R divided by the taper. */
  @ParameterizedTest
  @CsvSource({"0, 0.5", "0, 1e-7", "1.5, 0.5", "1e9, 0.5"})
  void theMeanTakesTheGainAndTheAnomaliesHalfOfIt(double halfWidth, double variance) {
    Random random = new Random(3);
    SimpleMatrix members = Dense.matrix(SIZE, MEMBERS, random);
    int[] sites = {0, 3, 4, 8};
    double[] values = Dense.vector(sites.length, random);
    Geometry ring = Geometry.ring(SIZE);
    Denkf filter =
        new Denkf(
            new EnsembleOptions(
                MEMBERS,
                halfWidth == 0 ? null : new Localization(ring, halfWidth),
                Inflation.fixed(1),
                Lag.NONE));
    LinearMap picks = LinearMap.picking(sites, SIZE);
    Covariance none = Covariance.isotropic(SIZE, 0);
    Setting setting =
        Setting.walk(none, none, none)
            .with(
                GaussianObservationModel.linear(
                    picks, Covariance.isotropic(sites.length, variance)));
    var forecast =
        filter.restore(
            MemoryWorkspace.SERIAL.single(
                Rows.stack(members.transpose().toArray2(), new double[] {1})),
            SIZE);

    double[][] analysis = filter.save(setting.step(filter, forecast, values).belief()).only();

    SimpleMatrix mean = members.mult(SimpleMatrix.filled(MEMBERS, MEMBERS, 1.0 / MEMBERS));
    SimpleMatrix x = members.minus(mean);
    SimpleMatrix innovations =
        new SimpleMatrix(values)
            .mult(SimpleMatrix.ones(1, MEMBERS))
            .minus(new SimpleMatrix(picks.dense()).mult(mean));
    for (int i = 0; i < SIZE; i++) {
      double[] roots = new double[sites.length];
      for (int k = 0; k < sites.length; k++) {
        roots[k] =
            halfWidth == 0
                ? 1
                : Math.sqrt(Math.max(0, GaspariCohn.weight(ring.distance(i, sites[k]), halfWidth)));
      }
      SimpleMatrix h = SimpleMatrix.diag(roots).mult(new SimpleMatrix(picks.dense()));
      SimpleMatrix p = x.mult(x.transpose()).divide(MEMBERS - 1);
      SimpleMatrix gain =
          p.mult(h.transpose())
              .mult(
                  h.mult(p)
                      .mult(h.transpose())
                      .plus(SimpleMatrix.identity(sites.length).scale(variance))
                      .invert());
      SimpleMatrix expected =
          members
              .plus(gain.mult(SimpleMatrix.diag(roots)).mult(innovations))
              .minus(gain.mult(h).mult(x).scale(0.5));
      assertThat(Rows.column(Arrays.copyOf(analysis, MEMBERS), i))
          .containsExactly(expected.toArray2()[i], within(1e-8));
    }
  }

  /** Sakov and Oke (2008a) give 0.18 for 40 members and an inflation of 1.01. */
  @Test
  void itsLorenz96ScoreIsThePublishedOne() {
    Duck result =
        Cli.run(
            "conf/lorenz96.conf",
            folder,
            "twin.trajectories=5",
            "methods=null",
            "methods.denkf={type=denkf, members=40, inflation=1.01}");

    assertThat(
            result.number(
                "select median(rmse) from (select avg(sqrt(squared_error / 40)) rmse from {cycles}"
                    + " where method = 'denkf' and cycle > 400 group by trajectory)"))
        .isCloseTo(0.18, withinPercentage(10));
  }

  @Test
  void bothExecutionsGiveTheSameBits() {
    Path file =
        Cli.write(
            folder.resolve("e.conf"),
            """
            model { type = lorenz96, dimension = 1100 }
            prior { mean = 8, variance = 1, spin-up = 1 }
            twin.cycles = 2
            sensors.half { every = 2, variance = 1 }
            methods.global { type = denkf, members = 8, smooth = true }
            methods.local { type = denkf, members = 8, localization.half-width = 4, relaxation = 0.5 }
            """);

    Cli.run(file, folder.resolve("spread"), "execution=distributed", "partitions=2")
        .assertSameAs(Cli.run(file, folder.resolve("tasks")));
  }
}
