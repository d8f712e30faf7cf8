package org.spindrift.method.baseline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.spindrift.Cli;
import org.spindrift.Duck;

class BaselineTest {
  @TempDir Path folder;

  private Path column() {
    Cli.write(folder.resolve("y.csv"), "time,top,deep,other,middle\n1,1,9,30,4\n2,2,NA,NA,5\n");
    return Cli.write(
        folder.resolve("column.conf"),
        """
        model {
          type = formula, states = ["a[i]", "b[i]"], points = 4, shape = line
          next { a = "a[i]", b = "b[i]" }, noise = 1
          geometry { type = line, x = [0, 1, 4, 6, 0, 1, 4, 6] }
        }
        prior { mean = 7, variance = 1 }
        sensors {
          ends { file = y.csv, columns = [top, deep], components = [0, 2], variance = 1 }
          other { file = y.csv, columns = [other], components = [5], scale = 2, variance = 1 }
          middle { file = y.csv, columns = [middle], components = [1], variance = 1, withhold = true }
        }
        methods {
          last.type = persistence
          line.type = interpolation
          some { type = persistence, sensors = [other] }
          exact { type = kalman, sensors = [ends], smooth = true }
        }
        """);
  }

  private static double[] means(Duck result, String method, int cycle) {
    return result.numbers(
        "select mean from {states} where stage = 'analysis' and method = '%s' and cycle = %d order by component"
            .formatted(method, cycle));
  }

  @Test
  void baselinesKeepAndJoinTheValuesOfTheirSensors() {
    Duck result = Cli.run(column(), folder.resolve("out"));
    assertThat(means(result, "last", 2)).containsExactly(2, 7, 9, 7, 7, 15, 7, 7);
    assertThat(means(result, "line", 1)).containsExactly(1, 3, 9, 9, 15, 15, 15, 15);
    assertThat(means(result, "line", 2)).containsExactly(2, 2, 2, 2, 15, 15, 15, 15);
    assertThat(means(result, "some", 2)).containsExactly(7, 7, 7, 7, 7, 15, 7, 7);
    assertThat(means(result, "exact", 1))
        .containsExactly(new double[] {4, 7, 8, 7, 7, 7, 7, 7}, within(1e-12));
    assertThat(
            result.number("select rmse from {skill} where method = 'line' and stage = 'analysis'"))
        .isCloseTo(Math.sqrt((1 + 9) / 2.0), within(1e-12));
    assertThat(result.column("select distinct sensor from {observations} where method = 'some'"))
        .containsExactlyInAnyOrder("other", "middle");
  }

  @Test
  void interpolationCrossesAGapInAPlane() {
    Cli.write(folder.resolve("y.csv"), "time,a,b,c,d\n1,1,7,1,7\n");
    Path file =
        Cli.write(
            folder.resolve("plane.conf"),
            """
            model { type = linear, dimension = 8, geometry { type = plane, columns = 4 } }
            prior { mean = 0, variance = 1 }
            sensors.y { file = y.csv, components = [0, 3, 4, 7], variance = 1 }
            methods.line.type = interpolation
            """);
    assertThat(means(Cli.run(file, folder.resolve("out")), "line", 1))
        .containsExactly(new double[] {1, 3, 5, 7, 1, 3, 5, 7}, within(1e-12));
  }

  @Test
  void anUnknownSensorIsRefused() {
    Cli.of("check", column(), "--set=methods.some.sensors=[radar]")
        .refused("methods.some.sensors", "some of ends, middle, other");
  }

  @Test
  void learningUntilATimeIsLearningOnTheShorterRecord() {
    String file = "conf/nile-learn.conf";
    Duck cut = Cli.run(file, folder.resolve("cut"), "sensors.gauge.until=1930");
    Duck whole = Cli.run(file, folder.resolve("whole"), "methods.kalman.estimate.until=1930");
    String learnt = "select value from {parameters} order by method, name";
    assertThat(whole.numbers(learnt)).hasSize(4).containsExactly(cut.numbers(learnt));
    assertThat(whole.number("select max(cycle) from {cycles}")).isEqualTo(100);
  }
}
