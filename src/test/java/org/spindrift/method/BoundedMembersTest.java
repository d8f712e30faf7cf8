package org.spindrift.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.spindrift.Duck;

class BoundedMembersTest {
  private static final String STORE =
      """
      model { type = linear, dimension = 2, transition = 1, noise = 1, bounds.lower = 0 }
      prior { mean = 0, variance = 0, time = 0 }
      sensors.y { file = y.csv, components = [0], variance = 1 }
      methods {
        particle { type = particle, members = 10000, jitter = 3, resample-below = 1, smooth = true }
        auxiliary { type = particle, members = 10000, proposal = auxiliary, smooth = true }
        block { type = block-particle, members = 10000, jitter = 3, smooth = true }
        nested { type = nested-smc, members = 2500, inner = 5, smooth = true }
        dac { type = dac-smc, members = 900, smooth = true }
      }
      """;

  @TempDir Path folder;

  @Test
  void particlesHaveTheLawOfTheClippedState() {
    CaseFolder run = CaseFolder.run(folder, STORE, "time,y\n1,0\n");
    // x = max(0, w). Given y = 0 the atom keeps its mass of 1/2, and w > 0 has exp(-w²)/√(2π).
    double forecast = 1 / Math.sqrt(2 * Math.PI);
    double analysis = forecast / 2 / (0.5 + 0.5 / Math.sqrt(2));
    Map.of("particle", 10000, "auxiliary", 10000, "block", 10000, "nested", 2500, "dac", 900)
        .forEach(
            (method, members) -> {
              double error = 4 / Math.sqrt(members);
              assertThat(run.moments(method, "forecast", 1))
                  .as(method)
                  .containsExactly(
                      new double[] {forecast, 0.5 - forecast * forecast}, within(error));
              assertThat(run.moments(method, "analysis", 1)[0])
                  .as(method)
                  .isCloseTo(analysis, within(error));
            });
  }

  @Test
  void noMeanAndNoMemberLeavesTheBoundsAtAnyStage() {
    String text =
        STORE.replaceAll("members = [0-9]+", "members = 50")
            + """
            model { offset = [-1, 1], noise = 0.01, bounds.upper = 1 }
            prior { mean = 0.5, variance = 1, time = 1 }
            forecast = 2
            output.members = all
            methods {
              enkf { type = enkf, inflation = 3, smooth = true }
              etkf { type = etkf, inflation = 3, rotate = true, smooth = true }
              letkf { type = letkf, relaxation = 1, localization.half-width = 1, smooth = true }
              seek { type = seek, inflation = 3 }
              free.type = free
              last.type = persistence
              line.type = interpolation
              learning { type = particle, jitter = 3, smooth = true, resample-below = 1 }
            }
            """;
    String learning =
        "methods.learning.estimate { by = ensemble, parameters = [\"model.transition\"], variance ="
            + " 0.1 }";
    Duck result =
        CaseFolder.run(folder, text + learning, "time,y\n1,-1\n2,-2\n3,3\n4,-1\n").tables();
    assertThat(result.number("select sum(diverged) from {summary}")).isZero();
    assertThat(result.rows("select method, stage from {states} where mean < 0 or mean > 1"))
        .isEmpty();
    assertThat(result.numbers("select min(value), max(value) from {members}"))
        .containsExactly(0, 1);
  }
}
