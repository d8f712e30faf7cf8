package org.spindrift.geometry;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Maps the components of a gridded state to cells, fields and levels. The level changes fastest and
 * the cell slowest, so a range of components covers a compact area.
 *
 * <p>It holds one bit for each slot. A slot is the index that a component would have without a
 * mask: (cell × fields + field) × levels + level.
 */
public final class GridLayout implements Serializable {
  private final Mesh mesh;
  private final Levels levels;
  private final List<GridField> fields;
  private final List<String> names;
  private final RankedBits kept;
  private final int levelCount;
  private final int slotsPerCell;

  /** Receives components in rising order. */
  @FunctionalInterface
  public interface Visitor {
    void visit(int component, int cell, int field, int level);
  }

  private GridLayout(Mesh mesh, Levels levels, List<GridField> fields, RankedBits kept) {
    this.mesh = mesh;
    this.levels = levels;
    this.fields = List.copyOf(fields);
    this.kept = kept;
    names = fields.stream().map(GridField::name).toList();
    levelCount = levels.count();
    slotsPerCell = fields.size() * levelCount;
  }

  /** Fields on every level, in the cells and levels whose {@link #frameIndex} passes the test. */
  public static GridLayout of(
      Mesh mesh, Levels levels, List<String> names, String units, IntPredicate isKept) {
    var fields = names.stream().map(name -> GridField.throughout(name, units, levels)).toList();
    return of(mesh, levels, fields, names.stream().map(name -> isKept).toList());
  }

  /**
   * Fields with their own levels and masks.
   *
   * @param masks for each field, the indices to keep in a {@code [level][cell]} array of its own
   *     levels
   */
  public static GridLayout of(
      Mesh mesh, Levels levels, List<GridField> fields, List<IntPredicate> masks) {
    int cells = mesh.cells();
    int slotsPerCell = fields.size() * levels.count();
    long[] words = new long[(Math.multiplyExact(cells, slotsPerCell) >>> 6) + 1];
    for (int field = 0; field < fields.size(); field++) {
      int[] own = fields.get(field).levels();
      IntPredicate mask = masks.get(field);
      for (int cell = 0; cell < cells; cell++) {
        if (mesh.hasPosition(cell)) {
          keepColumn(words, cell * slotsPerCell + field * levels.count(), own, mask, cell, cells);
        }
      }
    }
    return new GridLayout(mesh, levels, fields, new RankedBits(words));
  }

  private static void keepColumn(
      long[] words, int firstSlot, int[] levels, IntPredicate mask, int cell, int cells) {
    for (int k = 0; k < levels.length; k++) {
      if (mask.test(k * cells + cell)) {
        int slot = firstSlot + levels[k];
        words[slot >>> 6] |= 1L << slot;
      }
    }
  }

  /** The same layout, with every field in these units. */
  public GridLayout withUnits(String units) {
    var others = fields.stream().map(f -> new GridField(f.name(), units, f.levels(), f.hasDepth()));
    return new GridLayout(mesh, levels, others.toList(), kept);
  }

  public Mesh mesh() {
    return mesh;
  }

  /** Those of all the fields together. */
  public Levels levels() {
    return levels;
  }

  /** Their names; one empty name if the state has a single field without one. */
  public List<String> fields() {
    return names;
  }

  /** A field's units and levels. */
  public GridField gridField(int field) {
    return fields.get(field);
  }

  /** Those of a single field, if they are known. */
  public String units() {
    return fields.size() == 1 ? fields.get(0).units() : "";
  }

  public int size() {
    return kept.count();
  }

  public int slot(int component) {
    return kept.select(Objects.checkIndex(component, size()));
  }

  /** A new array, with the slot of each component. */
  public int[] slots() {
    int[] slots = new int[size()];
    for (int i = 0; i < slots.length; i++) {
      slots[i] = kept.next(i == 0 ? 0 : slots[i - 1] + 1);
    }
    return slots;
  }

  public int cell(int component) {
    return slot(component) / slotsPerCell;
  }

  public int field(int component) {
    return slot(component) % slotsPerCell / levelCount;
  }

  public int level(int component) {
    return slot(component) % levelCount;
  }

  /** The component's index in a {@code [level][cell]} array of all the layout's levels. */
  public int frameIndex(int component) {
    int slot = slot(component);
    return slot % levelCount * mesh.cells() + slot / slotsPerCell;
  }

  /** Negative where the grid is masked. */
  public int component(int cell, int field, int level) {
    return kept.rankIfSet(cell * slotsPerCell + field * levelCount + level);
  }

  /**
   * The number of components in the cells before this one, which may be one past the last. A cell's
   * column runs from here to the next cell's start, and is empty on land.
   */
  public int columnStart(int cell) {
    return kept.rank(cell * slotsPerCell);
  }

  /** The number of components before a level, which may be one past the last, of a field. */
  public int columnStart(int cell, int field, int level) {
    return kept.rank(cell * slotsPerCell + field * levelCount + level);
  }

  /** Visits the components from {@code from} up to but excluding {@code to}. */
  public void forEach(int from, int to, Visitor visitor) {
    Objects.checkFromToIndex(from, to, size());
    int slot = from < to ? slot(from) : 0;
    int cell = 0;
    int field = 0;
    int firstSlot = -levelCount;
    for (int component = from; component < to; component++) {
      slot = kept.next(slot);
      if (slot - firstSlot >= levelCount) {
        cell = slot / slotsPerCell;
        field = slot % slotsPerCell / levelCount;
        firstSlot = slot - slot % levelCount;
      }
      visitor.visit(component, cell, field, slot++ - firstSlot);
    }
  }

  public GridGeometry geometry() {
    return new GridGeometry(this);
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
