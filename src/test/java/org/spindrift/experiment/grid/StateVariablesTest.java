package org.spindrift.experiment.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigUtil;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.ExperimentFolder;
import org.spindrift.geometry.GridLayout;
import org.spindrift.geometry.Interpolator;
import org.spindrift.geometry.Interpolators;
import org.spindrift.geometry.Stencil;
import org.spindrift.io.files.Location;
import org.spindrift.io.grid.Samples;
import org.spindrift.settings.InputException;
import org.spindrift.settings.Section;

/** The sample, from make_state.py, has 3 rows of 4 cells across the date line. */
class StateVariablesTest {
  private static final String GEOMETRY =
      "type = grid, file = "
          + ConfigUtil.quoteString(Samples.FOLDER.resolve("state.nc").toString());

  @TempDir Path folder;

  private Section geometry(String keys) {
    return Section.root(ConfigFactory.parseString(GEOMETRY + ", " + keys));
  }

  private Location file() {
    return Location.of(folder.resolve("e.conf").toString());
  }

  private GridLayout layout(String keys) {
    return StateGrid.read(geometry(keys), file());
  }

  private static int[] counts(GridLayout layout) {
    int[] counts = new int[layout.fields().size()];
    layout.forEach(0, layout.size(), (component, cell, field, level) -> counts[field]++);
    return counts;
  }

  @Test
  void eachVariableHasItsOwnMaskLevelsAndUnits() {
    GridLayout layout = layout("variables = [ssh, temp, oxygen]");
    assertThat(layout.fields()).containsExactly("ssh", "temp", "oxygen");
    assertThat(layout.levels().values()).containsExactly(0, 10, 30, 50);
    assertThat(layout.gridField(0).levels()).containsExactly(0);
    assertThat(layout.gridField(0).hasDepth()).isFalse();
    assertThat(layout.gridField(1).levels()).containsExactly(0, 1, 3);
    assertThat(layout.gridField(2).levels()).containsExactly(2, 1);
    assertThat(layout.gridField(2).units()).isEqualTo("mmol m-3");
    assertThat(counts(layout)).containsExactly(11, 36, 21);
    // The file's first row is the northern one.
    assertThat(layout.component(8, 0, 0)).isNegative();
    assertThat(layout.geometry().level(layout.component(1, 2, 2))).isEqualTo(30);
  }

  @Test
  void aMaskWithLevelsAppliesAtTheSurfaceToASurfaceField() {
    assertThat(counts(layout("variables = [ssh, temp], mask = wet"))).containsExactly(10, 32);
    assertThat(counts(layout("variables = [ssh], mask = wet"))).containsExactly(10);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "variables = [temp, u] | 'u' on another horizontal grid than 'temp'",
        "variables = [temp, air] | cannot be put in one order",
        "variables = [temp, empty] | 'empty', which is missing or masked in every cell",
        "variables = [temp, tmep] | tmep",
        "variables = [temp, temp] | different variables",
        "variables = [] | different variables",
        "variables = [temp], fields = [a] | cannot stand beside variables",
        "variables = [temp, oxygen], mask = wet | lacks some levels of 'oxygen'"
      })
  void variablesThatMakeNoStateAreRefusedByName(String keys, String message) {
    assertThatThrownBy(() -> layout(keys))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void theFirstMemberIsInterpolatedAsScipyDoesIt() throws IOException {
    GridLayout layout = layout("variables = [oxygen, temp]");
    double[] frame =
        GridFiles.of(geometry("variable = temp"), file()).withMembers().field("variable").frame(0);
    int[] own = layout.gridField(1).levels();
    double[] state = new double[layout.size()];
    for (int place = 0; place < frame.length; place++) {
      state[layout.component(place % 12, 1, own[place / 12])] = frame[place];
    }
    Interpolator interpolator = Interpolators.of(layout.geometry(), 1);
    Stencil stencil = new Stencil();
    for (String line : Files.readAllLines(Samples.FOLDER.resolve("state.csv"))) {
      double[] row = Arrays.stream(line.split(",")).mapToDouble(Double::parseDouble).toArray();
      // The layout has oxygen's unit, cm.
      assertThat(interpolator.locate(row[1], row[2] - 360, 100 * row[0], stencil))
          .isEqualTo(Interpolator.Outcome.INSIDE);
      double value =
          IntStream.range(0, stencil.size)
              .mapToDouble(k -> stencil.weights[k] * state[stencil.components[k]])
              .sum();
      assertThat(value).isCloseTo(row[3], within(1e-12));
    }
  }

  private Experiment analysis(String variables, String... overrides) {
    String text =
        """
        model { type = none, geometry { %s, variables = [%s] } }
        prior { mean = 0, variance = 1 }
        sensors.a { components = [0], variance = 1 }
        twin { cycles = 1, interval = 0.37 }
        methods.kalman.type = kalman
        """;
    return new ExperimentFolder(folder).read(text.formatted(GEOMETRY, variables), overrides);
  }

  @Test
  void boundsGoByField() {
    Experiment experiment =
        analysis(
            "ssh, oxygen", "model.bounds.lower.oxygen=0", "methods.kalman={type=etkf, members=3}");
    assertThat(experiment.model().bounds().lower())
        .hasSize(32)
        .startsWith(Double.NEGATIVE_INFINITY, 0, Double.NEGATIVE_INFINITY, 0, 0);
  }

  @Test
  void aPriorsFieldIsTheStatesVariableOrIsConvertedToItsUnit() {
    assertThat(analysis("feet", "prior.mean={frame=0}").prior().law().mean()).containsOnly(10);
    assertThat(analysis("ssh", "prior.mean={variable=feet}").prior().law().mean())
        .containsOnly(new double[] {3.048}, within(1e-12));
  }
}
