package org.spindrift.geometry;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Maps the components of a gridded state to cells, fields and levels. The level changes fastest and
 * the cell slowest, so a range of components covers a compact area.
 *
 * @param fields their names; one empty name if the state has a single field
 * @param units those of a single field, if they are known
 * @param slots for each component, in rising order, the index that it would have without a mask
 */
public record GridLayout(Mesh mesh, Levels levels, List<String> fields, String units, int[] slots) {
  /** Keeps the cells and levels whose {@link #frameIndex} passes the test. */
  public static GridLayout of(
      Mesh mesh, Levels levels, List<String> fields, String units, IntPredicate isKept) {
    int depth = fields.size() * levels.count();
    IntStream slots =
        IntStream.range(0, mesh.cells() * depth)
            .filter(slot -> mesh.hasPosition(slot / depth))
            .filter(slot -> isKept.test(slot % levels.count() * mesh.cells() + slot / depth));
    return new GridLayout(mesh, levels, fields, units, slots.toArray());
  }

  public int size() {
    return slots.length;
  }

  public int cell(int component) {
    return slots[component] / (fields.size() * levels.count());
  }

  public int field(int component) {
    return slots[component] / levels.count() % fields.size();
  }

  public int level(int component) {
    return slots[component] % levels.count();
  }

  /** The component's index in a {@code [level][cell]} array of its field, as files store it. */
  public int frameIndex(int component) {
    return level(component) * mesh.cells() + cell(component);
  }

  /** Negative where the grid is masked. */
  public int component(int cell, int field, int level) {
    return Arrays.binarySearch(slots, (cell * fields.size() + field) * levels.count() + level);
  }

  public Geometry geometry() {
    return Geometry.sphere(
        IntStream.range(0, size()).mapToDouble(i -> mesh.latitude(cell(i))).toArray(),
        IntStream.range(0, size()).mapToDouble(i -> mesh.longitude(cell(i))).toArray());
  }

  /** For each component, its row and column, as r007c120. The names sort as the cells do. */
  public List<String> cellNames() {
    int rowDigits = String.valueOf(mesh.rows() - 1).length();
    String form = "r%0" + rowDigits + "dc%0" + String.valueOf(mesh.columns() - 1).length() + "d";
    return IntStream.range(0, size())
        .map(this::cell)
        .mapToObj(c -> String.format(Locale.ROOT, form, c / mesh.columns(), c % mesh.columns()))
        .toList();
  }
}
