package org.spindrift.geometry;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.lang3.SerializationUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GridLayoutTest {
  private static final Levels LEVELS = new Levels(new double[] {0, -5, -20}, "m", "up");
  private static final Mesh MESH = new Mesh(20, 30, true, steps(20, 71, 1), steps(30, 170, 0.7));

  private static double[] steps(int count, double first, double step) {
    return IntStream.range(0, count).mapToDouble(i -> first + i * step).toArray();
  }

  private static boolean[] mask(double share) {
    Random random = new Random(1);
    boolean[] wet = new boolean[3 * 600];
    for (int i = 0; i < wet.length; i++) {
      wet[i] = random.nextDouble() < share && (i % 600 < 200 || i % 600 > 330);
    }
    return wet;
  }

  private static GridLayout layout(boolean[] wet) {
    return GridLayout.of(MESH, LEVELS, List.of("a", "b"), "", place -> wet[place]);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.01, 0.5, 1})
  void componentsCountTheWetSlotsInOrder(double share) {
    boolean[] wet = mask(share);
    GridLayout layout = SerializationUtils.roundtrip(layout(wet));
    List<List<Integer>> expected = new ArrayList<>();
    for (int slot = 0; slot < 3600; slot++) {
      int cell = slot / 6;
      int field = slot / 3 % 2;
      int level = slot % 3;
      boolean isWet = wet[level * 600 + cell];
      assertThat(layout.component(cell, field, level)).isEqualTo(isWet ? expected.size() : -1);
      if (slot % 6 == 0) {
        assertThat(layout.columnStart(cell)).isEqualTo(expected.size());
      }
      if (isWet) {
        expected.add(List.of(expected.size(), cell, field, level));
      }
    }
    int size = expected.size();
    assertThat(layout.columnStart(600)).isEqualTo(size);
    assertThat(
            IntStream.range(0, layout.size())
                .mapToObj(i -> List.of(i, layout.cell(i), layout.field(i), layout.level(i))))
        .isEqualTo(expected);
    List<List<Integer>> walked = new ArrayList<>();
    layout.forEach(3, size, (i, cell, field, level) -> walked.add(List.of(i, cell, field, level)));
    assertThat(walked).isEqualTo(expected.subList(3, size));
    assertThat(layout.slots()).isEqualTo(IntStream.range(0, size).map(layout::slot).toArray());
  }

  @Test
  void theGeometryHasTheBitsOfPointsOnASphere() {
    GridLayout layout = layout(mask(0.5));
    Geometry grid = SerializationUtils.roundtrip(layout.geometry());
    int[] cells = IntStream.range(0, layout.size()).map(layout::cell).toArray();
    Geometry points =
        Geometry.sphere(
            IntStream.of(cells).mapToDouble(MESH::latitude).toArray(),
            IntStream.of(cells).mapToDouble(MESH::longitude).toArray());
    for (int i = 0; i < cells.length; i++) {
      assertThat(grid.position(i)).isEqualTo(points.position(i));
      assertThat(grid.distance(7, i)).isEqualTo(points.distance(7, i));
      assertThat(grid.level(i)).isEqualTo(Math.abs(LEVELS.values()[layout.level(i)]));
    }
    assertThat(grid.region(100, 900)).usingRecursiveComparison().isEqualTo(points.region(100, 900));
  }

  @Test
  void aSerialisedGeometryTakesABitForEachPoint() {
    Mesh mesh = new Mesh(200, 200, true, steps(200, 0, 0.1), steps(200, 0, 0.1));
    GridGeometry grid = GridLayout.of(mesh, LEVELS, List.of("a"), "", place -> true).geometry();
    Interpolators.of(grid, 0);
    grid.position(0);
    assertThat(SerializationUtils.serialize(grid)).hasSizeLessThan(120_000 / 8 + 400 * 8 + 2000);
  }
}
