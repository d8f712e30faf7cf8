package org.spindrift.model.builtin;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.apache.commons.lang3.SerializationUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.spindrift.Cli;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.ExperimentFolder;
import org.spindrift.math.random.Draws;

class IdentityModelTest {
  @TempDir Path folder;

  @Test
  void theStateOnlyMovesIntoItsBoundsOverAnyGap() {
    Cli.write(folder.resolve("y.csv"), "time,y\n0.1,1\n3.14159,2\n");
    Experiment experiment =
        new ExperimentFolder(folder)
            .read(
                """
                model { type = none, bounds.lower = 0, geometry { type = line, x = [0, 2, 7] } }
                prior { mean = 0, variance = 1 }
                sensors.a { file = y.csv, components = [0], variance = 1 }
                methods.etkf { type = etkf, members = 3 }
                """);
    assertThat(experiment.dimension()).isEqualTo(3);
    assertThat(experiment.schedule().time(2)).isEqualTo(3.14159);
    double[][] members = {{1, -2}, {3, 4}, {5, 6}};
    experiment
        .model()
        .transition(0.1, 3.04159)
        .advance(members, 0, Draws.of(1, 0, 0).stream(Draws.Purpose.SPIN_UP, 0));
    assertThat(members).isDeepEqualTo(new double[][] {{1, 0}, {3, 4}, {5, 6}});
  }

  @Test
  void aTransitionHoldsNothingForEachComponent() {
    assertThat(SerializationUtils.serialize(new IdentityModel(100_000_000).transition(0, 1)))
        .hasSizeLessThan(2000);
  }
}
