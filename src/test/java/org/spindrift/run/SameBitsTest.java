package org.spindrift.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.spindrift.Cli;
import org.spindrift.Duck;

/**
 * Neither the execution, the partitions, the cores nor the checkpoints change a bit of any table.
 */
class SameBitsTest {
  @TempDir Path folder;

  private void assertSameEverywhere(String text) {
    Path file = Cli.write(folder.resolve("e.conf"), text);
    Duck tasks = Cli.run(file, folder.resolve("tasks"), "execution=tasks", "--master=local[1]");
    assertThat(tasks.number("select sum(diverged) from {summary}")).isZero();
    Cli.run(
            file,
            folder.resolve("threads"),
            "execution=tasks",
            "checkpoint.cycles=1",
            "--master=local[16]")
        .assertSameAs(tasks);
    Cli.run(file, folder.resolve("auto")).assertSameAs(tasks);
    for (int partitions : new int[] {1, 3, 7}) {
      Cli.run(
              file,
              folder.resolve("p" + partitions),
              "execution=distributed",
              "partitions=" + partitions,
              "checkpoint.cycles=" + partitions)
          .assertSameAs(tasks);
    }
  }

  @Test
  void forMembersInBlocks() {
    assertSameEverywhere(
        """
        model { type = lorenz63, noise = 0.05 }
        prior { mean = [1.5, -1.5, 25], variance = 2 }
        twin { cycles = 4, interval = 0.1 }
        sensors.xz { components = [0, 2], variance = [[1, 0.3], [0.3, 1]] }
        methods {
          ekf.type = ekf
          enkf { type = enkf, members = 1500, inflation = 1.1 }
          free { type = free, members = 1500 }
          sis { type = particle, members = 1500, resample-below = 0 }
          bootstrap { type = particle, members = 1500, resample-below = 1, jitter = 0.5 }
          sir { type = particle, members = 1500, proposal = optimal, resampling = stratified }
          auxiliary { type = particle, members = 1500, proposal = auxiliary, resampling = residual }
          adapted { type = particle, members = 1500, proposal = fully-adapted, resampling = multinomial }
        }
        bound = true
        """);
  }

  @Test
  void forLocalParticleFiltersAndTheirSmoothers() {
    assertSameEverywhere(
        """
        model { type = lorenz96, dimension = 101, noise = 0.05 }
        prior { mean = 8, variance = 0.1, spin-up = 2 }
        twin { cycles = 3, interval = 0.1 }
        sensors.half { every = 2, variance = 1 }
        reference = nested
        methods {
          block { type = block-particle, members = 300, block-size = 3, jitter = 0.5, smooth = true, lag = 1 }
          nested { type = nested-smc, members = 70, smooth = true, genealogy = true }
          dac { type = dac-smc, members = 30, smooth = true, lag = 1 }
        }
        output.members = [2]
        """);
  }

  @Test
  void forSmoothersForecastsGatesAndRidingParameters() {
    assertSameEverywhere(
        """
        model { type = lorenz63, noise = 0.05 }
        prior { mean = [1.5, -1.5, 25], variance = 2 }
        twin { cycles = 4, interval = 0.1 }
        sensors.all { variance = 1, gate = 1.2 }
        forecast = 1
        methods {
          ekf { type = ekf, smooth = true }
          enkf { type = enkf, members = 400, smooth = true, lag = 2 }
          etkf { type = etkf, smooth = true, lag = 2, estimate { parameters = ["model.rho"], by = ensemble, variance = 1 } }
          particle { type = particle, members = 400, smooth = true, lag = 2, genealogy = true }
        }
        output.members = [3]
        """);
  }

  @Test
  void forTilesOfGridPoints() {
    assertSameEverywhere(
        """
        model { type = lorenz96, dimension = 4000, noise = 0.001 }
        prior { mean = 8, variance = 1, spin-up = 2 }
        twin.cycles = 2
        sensors.half { every = 2, variance = 1 }
        methods {
          etkf { type = etkf, members = 40, rotate = true, relaxation = 0.5 }
          free { type = free, members = 20 }
          woodbury { type = enkf, members = 20 }
          letkf { type = letkf, members = 20, smooth = true, localization.half-width = 4, adaptive-inflation = true, inflation = 1.1 }
          local { type = enkf, members = 20, localization.half-width = 4 }
          seek { type = seek, rank = 20, forgetting = 0.9, start = eofs, eofs.samples = 25 }
        }
        """);
  }

  @Test
  void forATruthThatIsTooLongToStayOnTheDriver() {
    assertSameEverywhere(
        """
        model { type = lorenz96, dimension = 22000, noise = 0.001 }
        prior { mean = 8, variance = 1, spin-up = 1 }
        twin.cycles = 2
        sensors.half { every = 2, variance = 1 }
        methods.letkf { type = letkf, members = 4, localization.half-width = 1 }
        output.states = all
        """);
  }

  @Test
  void whenOneParticleTakesAllTheWeightAndThePartitionsNeedATreeOfShuffles() {
    Path file = Cli.write(folder.resolve("y.csv"), "year,volume\n1,1000\n2,1000\n3,1000\n");
    List<String> settings =
        List.of(
            "sensors.gauge={file=\"" + file + "\", variance=1e-6}",
            "methods={}",
            "methods.p={type=particle, members=9000}");
    Duck tasks =
        Cli.run("conf/nile.conf", folder.resolve("tasks"), settings.toArray(String[]::new));
    assertThat(tasks.number("select ess from {cycles} where cycle = 1")).isCloseTo(1, within(1e-9));
    Cli.of(
            "run",
            "conf/nile.conf",
            "--out",
            folder.resolve("wide"),
            Cli.flags(settings.toArray(String[]::new)),
            Cli.flags("execution=distributed", "partitions=40"))
        .succeeded();
    new Duck(folder.resolve("wide")).assertSameAs(tasks);
  }
}
