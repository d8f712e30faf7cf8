package org.spindrift.io.grid;

import java.util.Arrays;
import org.spindrift.geometry.GridLayout;
import org.spindrift.settings.InputException;

/** Reads one field of a state from an open file, in bands of rows. */
final class FieldReader {
  private final GridLayout layout;
  private final int field;
  private final FieldIndex index;
  private final NetcdfVariable variable;
  private final ValuePacking packing;

  /** The layout's levels that the field has, rising. */
  private final int[] levels;

  private double[] stored = new double[0];

  FieldReader(NetcdfFile file, GridLayout layout, int field, FieldIndex index) {
    this.layout = layout;
    this.field = field;
    this.index = index;
    variable = index.variable(file);
    packing = new ValuePacking(variable);
    levels = layout.gridField(field).levels().clone();
    Arrays.sort(levels);
  }

  /** How many rows are unpacked whenever one is read. */
  int chunkRows() {
    int axis = index.rows().position();
    return axis < 0 ? 1 : variable.file().chunkShape(variable)[axis];
  }

  /**
   * Puts the field's values among the components of these rows, and refuses a missing one.
   *
   * @return how many values the rows have in the file, in the state or not
   */
  int read(int member, int fromRow, int toRow, double[] band) {
    Hyperslab slab = index.slab(member, member + 1, fromRow, toRow);
    int size = variable.file().checkedSize(GridLimits.product(slab.count()), variable);
    if (stored.length != size) {
      stored = new double[size];
    }
    variable.file().read(variable, slab, stored);
    int present = packing.unpack(stored);
    int[] rows = index.rows().offsets(slab);
    int[] columns = index.columns().offsets(slab);
    int[] byLevel = index.levels().offsets(slab);
    int[] offsets = new int[levels.length];
    Arrays.setAll(offsets, k -> byLevel[levels[k]]);
    int first = layout.columnStart(fromRow * columns.length);
    for (int row = fromRow; row < toRow; row++) {
      for (int column = 0; column < columns.length; column++) {
        int cell = row * columns.length + column;
        int gap = copyColumn(cell, rows[row] + columns[column], offsets, band, first);
        if (gap >= 0) {
          throw missing(member, gap);
        }
      }
    }
    return present;
  }

  /** Returns the first component without a value, or -1. */
  private int copyColumn(int cell, int origin, int[] offsets, double[] band, int first) {
    int start = layout.columnStart(cell, field);
    int count = layout.columnStart(cell, field + 1) - start;
    // Most columns have every level down to their floor.
    boolean isUnbroken =
        count == 0 || layout.component(cell, field, levels[count - 1]) == start + count - 1;
    double[] values = stored;
    for (int i = 0, k = 0; i < count; i++, k++) {
      while (!isUnbroken && layout.component(cell, field, levels[k]) < 0) {
        k++;
      }
      double value = values[origin + offsets[k]];
      if (Double.isNaN(value)) {
        return start + i;
      }
      band[start - first + i] = value;
    }
    return -1;
  }

  private InputException missing(int member, int component) {
    int cell = layout.cell(component);
    double[] depths = layout.levels().values();
    return variable
        .file()
        .error(
            "%s%s is missing, not finite or outside its valid range at latitude %.4f, longitude"
                + " %.4f%s, where the state's mask has a value; mend the file, or leave the cell"
                + " out with model.geometry.mask",
            variable,
            index.members().size() > 1 ? " at the member index " + member : "",
            layout.mesh().latitude(cell),
            layout.mesh().longitude(cell),
            layout.gridField(field).hasDepth() ? ", level " + depths[layout.level(component)] : "");
  }
}
