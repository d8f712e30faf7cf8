package org.spindrift.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.spindrift.Cli;

class NormalErrorsTest {
  private static final String LEVEL =
      """
      model { type = linear, transition = 1 }
      prior { mean = 10, variance = 4 }
      sensors.gauge.file = y.csv
      methods {
        kalman.type = kalman
        ekf.type = ekf
        etkf.type = etkf
        letkf { type = letkf, localization.half-width = 1 }
        seek.type = seek
        var.type = 4dvar
        particle.type = particle
      }
      """;

  @TempDir Path folder;

  private void assertTakenAsNormal(String distribution, double variance, String more) {
    String text = LEVEL + "sensors.gauge.distribution = " + distribution + "\n" + more;
    CaseFolder run = CaseFolder.run(folder.resolve(distribution), text, "time,y\n1,13\n");
    double gain = 4 / (4 + variance);
    for (String method : List.of("kalman", "ekf", "etkf", "letkf", "seek", "var")) {
      assertThat(run.moments(method, "analysis", 1)[0])
          .as(method)
          .isCloseTo(10 + 3 * gain, within(1e-9));
      assertThat(run.warnings(method))
          .singleElement()
          .asString()
          .contains("sensors.gauge", distribution, "as normal");
    }
    assertThat(run.moments("kalman", "analysis", 1)[1]).isCloseTo(4 * (1 - gain), within(1e-9));
    assertThat(run.warnings("particle")).isEmpty();
  }

  @Test
  void studentAndLaplaceErrorsKeepTheirVariance() {
    assertTakenAsNormal("student", 2, "sensors.gauge { variance = 2, degrees-of-freedom = 3 }");
    assertTakenAsNormal("laplace", 5, "sensors.gauge.variance = 5");
  }

  @Test
  void aCountHasTheVarianceOfItsForecast() {
    assertTakenAsNormal("poisson", 10, "");
  }

  @Test
  void aCountThatIsForecastAsZeroIsNotExactAndOtherSensorsKeepTheirVariance() {
    String text =
        """
        model { type = linear, transition = 1 }
        prior { mean = 0, variance = 1 }
        sensors.count { file = y.csv, distribution = poisson }
        sensors.plain { file = y.csv, variance = 0.5 }
        methods.kalman.type = kalman
        """;
    double precision = 1 + 1 / 0.1 + 1 / 0.5;
    assertThat(CaseFolder.run(folder, text, "time,y\n1,1\n").moments("kalman", "analysis", 1))
        .containsExactly(new double[] {(precision - 1) / precision, 1 / precision}, within(1e-12));
  }

  @Test
  void emLearnsTheVarianceOfErrorsThatItTakesAsNormal() {
    String text =
        """
        model { type = linear, transition = 1 }
        prior { mean = 10, variance = 0 }
        sensors.gauge { file = y.csv, distribution = laplace, variance = 1 }
        methods.kalman { type = kalman, estimate { by = em, parameters = ["sensors.gauge.variance"] } }
        """;
    assertThat(
            CaseFolder.run(folder, text, "time,y\n1,13\n2,9\n")
                .tables()
                .number("select value from {parameters}"))
        .isCloseTo((9 + 1) / 2.0, within(1e-9));
  }

  @Test
  void aLawWithoutAVarianceIsRefusedByItsSensor() {
    String text =
        LEVEL + "sensors.gauge { distribution = student, degrees-of-freedom = 2, variance = 1 }";
    Cli run = CaseFolder.run(folder, text, "time,y\n1,13\n").cli();
    run.refused("sensors.gauge", "student", "variance");
    String returns =
        "model { type = volatility, phi = 0.9, sigma = 1, beta = 1 }\n"
            + "sensors.returns.file = y.csv\n"
            + "methods.etkf.type = etkf";
    CaseFolder.run(folder, returns, "time,y\n1,1\n")
        .cli()
        .refused("sensors.returns", "volatility", "particle");
  }
}
