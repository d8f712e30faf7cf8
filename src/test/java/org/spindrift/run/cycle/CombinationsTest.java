package org.spindrift.run.cycle;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.spindrift.Cli;
import org.spindrift.Duck;

/** Features that seldom meet give the same bits in one go, and on Spark between checkpoints. */
class CombinationsTest {
  private static final String TABLE = "time,a,b\n0,8,7\n0.05,90,8\n0.1,7,8\n0.15,8,\n";

  @TempDir Path folder;

  private Duck runBothWays(String table, String experiment) {
    Cli.write(folder.resolve("y.csv"), table);
    Path file = Cli.write(folder.resolve("e.conf"), experiment);
    Duck whole = Cli.run(file, folder.resolve("whole"));
    Cli.run(
            file,
            folder.resolve("parts"),
            "execution=distributed",
            "partitions=2",
            "checkpoint.cycles=2")
        .assertSameAs(whole);
    return whole;
  }

  @Test
  void aLongStateHasGatesWithheldValuesAndAForecast() {
    Duck result =
        runBothWays(
            TABLE,
            """
            model { type = lorenz96, dimension = 33000 }
            prior { mean = 8, variance = 1 }
            sensors.used { file = y.csv, columns = [a], components = [32999], variance = 1, gate = 6 }
            sensors.held { file = y.csv, columns = [b], components = [7], variance = 1, withhold = true }
            methods {
              letkf { type = letkf, members = 4, smooth = true, lag = 1, localization.half-width = 2 }
              etkf { type = etkf, members = 4, adaptive-inflation = true }
            }
            forecast.cycles = 2
            output.states = none
            """);

    assertThat(result.numbers("select time from {observations} where status = 'rejected'"))
        .containsExactly(0.05, 0.05);
  }

  @Test
  void aLongTwinHasGatesAndUnusedSensors() {
    runBothWays(
        "",
        """
        model { type = lorenz96, dimension = 33000 }
        prior { mean = 8, variance = 1 }
        twin { cycles = 3, interval = 0.05 }
        sensors.near { components = [1, 2, 20000], variance = 1, gate = 0.5 }
        sensors.far { components = [30000], variance = 1 }
        methods.letkf { type = letkf, members = 4, localization.half-width = 2, sensors = [near] }
        forecast.cycles = 1
        output.states = none
        """);
  }

  @Test
  void aTiledFreeRunPredictsCounts() {
    runBothWays(
        TABLE,
        """
        model { type = lorenz96, dimension = 1100 }
        prior { mean = 8, variance = 0.1 }
        sensors.used { file = y.csv, columns = [a], components = [1099], distribution = poisson, gate = 6 }
        sensors.held { file = y.csv, columns = [b], components = [7], distribution = poisson, withhold = true }
        methods.free { type = free, members = 4 }
        forecast.cycles = 1
        output.members = [2]
        """);
  }

  @Test
  void parametersInTheStateAreSmoothedAndWrittenWithTheMembers() {
    Duck result =
        runBothWays(
            TABLE,
            """
            model { type = lorenz96, dimension = 512, forcing = 8 }
            prior { mean = 8, variance = 1 }
            sensors.used { file = y.csv, columns = [a], components = [511], variance = 1, gate = 6 }
            sensors.held { file = y.csv, columns = [b], components = [7], variance = 1, withhold = true }
            methods.etkf { type = etkf, members = 4, smooth = true, lag = 2 }
            methods.etkf.estimate { by = ensemble, parameters = ["model.forcing"], variance = 1, noise = 0.1 }
            methods.enkf = ${methods.etkf} { type = enkf }
            forecast.cycles = 1
            output { states = all, members = [2] }
            """);

    assertThat(result.numbers("select max(component) from {members}")).containsExactly(511);
    assertThat(result.numbers("select max(component) from {states}")).containsExactly(511);
  }

  @Test
  void replicatesOutnumberTheMembers() {
    runBothWays(
        "time,a,b\n"
            + "0,8,7\n"
            + "0.05,9,8\n"
            + "0.05,8,7\n"
            + "0.05,70,7.5\n"
            + "0.05,7,9\n"
            + "0.05,6,\n"
            + "0.05,7.5,\n"
            + "0.1,7,8\n"
            + "0.15,8,8\n",
        """
        model { type = lorenz96, dimension = 600 }
        prior { mean = 8, variance = 1 }
        sensors.used { file = y.csv, columns = [a], components = [599], variance = 1, gate = 6 }
        sensors.held { file = y.csv, columns = [b], components = [7], variance = 1, withhold = true }
        methods.enkf { type = enkf, members = 4, smooth = true, lag = 2 }
        output { states = all, members = [2] }
        """);
  }

  /** x₂² has the mean 1 and the variance 2, and x₂x₃ the mean 0 and the variance 1. */
  @Test
  void formulasReadOnlyLaterComponents() {
    Duck result =
        runBothWays(
            "time,a,b,c\n1,0,1,1\n",
            """
            model { type = formula, states = [x, y, z], next { x = x, y = y, z = z } }
            prior { mean = 0, variance = 1 }
            sensors.used { file = y.csv, columns = [a], components = [0], variance = 1 }
            sensors.held { file = y.csv, columns = [b, c], formula = ["y * y", "y * z"], variance = 1, withhold = true }
            methods { ekf.type = ekf, seek.type = seek }
            """);

    assertThat(
            result.numbers(
                "select round(variance, 9) from {withheld} where stage = 'forecast' order by 1"))
        .containsExactly(2, 2, 3, 3);
  }
}
