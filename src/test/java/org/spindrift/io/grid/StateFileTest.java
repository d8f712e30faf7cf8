package org.spindrift.io.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.geometry.GridField;
import org.spindrift.geometry.GridLayout;
import org.spindrift.geometry.Levels;
import org.spindrift.geometry.Mesh;
import org.spindrift.io.files.Location;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.statistics.MemberSlices;

/** The files are those of src/test/resources/members/make.py, whose formula is repeated here. */
class StateFileTest {
  private static final Path FILES = Path.of("src/test/resources/members");
  private static final int COLUMNS = 6;
  private static final int CELLS = 5 * COLUMNS;
  private static final Levels LEVELS = new Levels(new double[] {0, 10, 50}, "m", "down");
  private static final GridLayout LAYOUT =
      GridLayout.of(
          new Mesh(
              5,
              COLUMNS,
              true,
              new double[] {50, 51, 52, 53, 54},
              new double[] {0, 60, 120, 180, 240, 300}),
          LEVELS,
          List.of(
              GridField.throughout("temp", "degC", LEVELS),
              GridField.atSurface("ssh", "m", LEVELS)),
          List.of(StateFileTest::isWet, StateFileTest::isWet));
  private static final List<String> NAMES = List.of("temp", "ssh");

  @TempDir Path folder;

  @Retention(RetentionPolicy.RUNTIME)
  @ParameterizedTest
  @ValueSource(
      strings = {
        "plain",
        "records",
        "transposed",
        "repeating",
        "contiguous",
        "chunked",
        "deflated",
        "packed"
      })
  private @interface EveryStorage {}

  private static boolean isWet(int index) {
    return index % COLUMNS > index / CELLS && index != CELLS + 2 * COLUMNS + 5;
  }

  private static double[] state(int member) {
    double[] state = new double[LAYOUT.size()];
    LAYOUT.forEach(
        0,
        state.length,
        (i, cell, field, level) -> {
          int row = cell / COLUMNS;
          state[i] = 10 * (1 - field) + member + level / 2.0 + row / 4.0 + cell % COLUMNS / 32.0;
        });
    return state;
  }

  private static StateFile open(Path file, List<String> variables, int frame) {
    return new StateFormat(LAYOUT, variables, null, CoordinateNames.NONE, frame)
        .open(Location.of(file.toString()));
  }

  private static StateFile open(Path file) {
    return open(file, NAMES, StateFormat.LAST);
  }

  private static Path input(String name) {
    return FILES.resolve(name + ".nc");
  }

  private Path output() {
    return folder.resolve("copy.nc");
  }

  private long copy(String name, IntFunction<double[]> states) {
    List<double[][]> runs =
        IntStream.range(0, 3).mapToObj(k -> new double[][] {states.apply(k)}).toList();
    return open(input(name))
        .copy(
            Location.of(output().toString()), new MemberSlices(new int[] {0, LAYOUT.size()}, runs));
  }

  /** Numbers that every storage holds exactly, and that compress worse than the input's. */
  private static double[] noise(int member) {
    return new Random(member).ints(LAYOUT.size(), 0, 3000).mapToDouble(k -> k / 64.0).toArray();
  }

  @EveryStorage
  void anyRunsOfAnyMemberAreRead(String name) {
    StateFile file = open(input(name));
    assertThat(file.members()).isEqualTo(3);
    for (int member = 0; member < 3; member++) {
      double[] state = state(member);
      assertThat(file.read(member)).containsExactly(state);
      assertThat(file.read(member, new int[] {19, 23, 23, 61}))
          .isDeepEqualTo(
              new double[][] {
                Arrays.copyOfRange(state, 19, 23), {}, Arrays.copyOfRange(state, 23, 61)
              });
    }
  }

  @EveryStorage
  void aCopyHasTheNewStatesAndKeepsTheRest(String name) {
    assertThat(copy(name, StateFileTest::noise)).isZero();
    assertThat(folder.toFile().list()).containsExactly("copy.nc");
    List<String> others = List.of("other", "ssh");
    for (int member = 0; member < 3; member++) {
      assertThat(open(output()).read(member)).containsExactly(noise(member));
      assertThat(open(output()).survey(member).present())
          .containsExactly(open(input(name)).survey(member).present());
      assertThat(open(output(), others, StateFormat.LAST).read(member)[0])
          .isEqualTo(state(member)[0]);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"plain", "records", "transposed", "repeating", "contiguous", "chunked"})
  void puttingTheOldStatesBackGivesEveryByteOfTheInput(String name) {
    copy(name, StateFileTest::noise);
    Path back = folder.resolve("back.nc");
    open(output()).copy(Location.of(back.toString()), open(input(name)));
    assertThat(back).hasSameBinaryContentAs(input(name));
  }

  @Test
  void onlyTheChosenTimeIsChanged() {
    assertThatThrownBy(() -> open(input("chunked"), NAMES, StateFormat.ONLY))
        .hasMessageContainingAll("2 times", "frame");
    copy("chunked", StateFileTest::noise);
    assertThat(open(output(), NAMES, 0).read(1)).containsExactly(Vectors.affine(state(1), 1, 5));
  }

  @Test
  void aColumnThatRepeatsAfterAFullTurnFollowsTheFirst() {
    GridLayout everywhere =
        GridLayout.of(LAYOUT.mesh(), Levels.NONE, List.of("ssh"), "m", cell -> true);
    new StateFormat(everywhere, List.of("ssh"), null, CoordinateNames.NONE, StateFormat.ONLY)
        .open(Location.of(input("repeating").toString()))
        .copy(
            Location.of(output().toString()), IntStream.range(0, CELLS).asDoubleStream().toArray());
    try (NetcdfFile file = NetcdfFile.open(Location.of(output().toString()))) {
      assertThat(file.variable("ssh").values())
          .startsWith(0, 1, 2, 3, 4, 5, 0, 6, 7, 8, 9, 10, 11, 6);
    }
  }

  /** Shorts with the scale 1/64 and the offset 20, whose fill value of -999 stands for 4.390625. */
  @ParameterizedTest
  @CsvSource({
    "records, 1e6, 531.984375, true",
    "records, -1e6, -492, true",
    "records, 4.392, 4.40625, false",
    "records, 4.389, 4.375, false",
    "repeating, 50.5, 50, true",
    "plain, 1e40, 3.4028234663852886e38, true",
    "plain, -999, -998.99993896484375, false"
  })
  void aValueIsNeverWrappedAndNeverBecomesMissing(
      String name, double value, double stored, boolean isClipped) {
    long clipped = copy(name, member -> Vectors.filled(LAYOUT.size(), value));
    assertThat(clipped).isEqualTo(isClipped ? 3 * LAYOUT.size() : 0);
    assertThat(open(output()).read(2)).containsOnly(stored);
  }

  @Test
  void aCopyThatFailsLeavesNoFile() {
    assertThatThrownBy(() -> copy("plain", member -> Vectors.filled(LAYOUT.size(), Double.NaN)))
        .hasMessageContaining("not finite");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aCompressedFileDoesNotGrowWithEachCopy() throws IOException {
    copy("deflated", StateFileTest::noise);
    long size = Files.size(output());
    Location file = Location.of(output().toString());
    for (int round = 0; round < 10; round++) {
      open(output()).copy(file, noise(round));
    }
    assertThat(Files.size(output())).isLessThan(size + 1000);
  }
}
