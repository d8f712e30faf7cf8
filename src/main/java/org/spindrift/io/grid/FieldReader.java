package org.spindrift.io.grid;

import org.spindrift.geometry.GridLayout;
import org.spindrift.settings.InputException;

/** Reads one field of a state from an open file, in bands of rows. */
final class FieldReader {
  private final GridLayout layout;
  private final int field;
  private final FieldIndex index;
  private final NetcdfVariable variable;
  private final SlabValues values;

  FieldReader(NetcdfFile file, GridLayout layout, int field, FieldIndex index) {
    this.layout = layout;
    this.field = field;
    this.index = index;
    variable = index.variable(file);
    values = SlabValues.of(variable);
  }

  /** How many rows are unpacked whenever one is read. */
  int chunkRows() {
    int axis = index.rows().position();
    return axis < 0 ? 1 : variable.file().chunkShape(variable)[axis];
  }

  /** Puts the field's values among the components of these rows, and refuses a missing one. */
  void read(int member, int fromRow, int toRow, double[] band) {
    Hyperslab slab = index.slab(member, member + 1, fromRow, toRow);
    load(slab);
    int[] rows = index.rows().offsets(slab);
    int[] columns = index.columns().offsets(slab);
    FieldColumns cells = new FieldColumns(layout, field, index.levels().offsets(slab));
    int start = layout.columnStart(fromRow * columns.length);
    FieldColumns.Visitor copier =
        (first, count, origin, offsets, from) -> {
          int copied = values.copy(band, first - start, count, origin, offsets, from);
          if (copied < count) {
            throw missing(member, first + copied);
          }
        };
    for (int row = fromRow; row < toRow; row++) {
      cells.forEach(row, rows[row], columns, copier);
    }
  }

  /** Adds all that the variable has in these rows, in the state or not, in the file's order. */
  void addTo(ValueDigest digest, int member, int fromRow, int toRow) {
    int size = load(index.slab(member, member + 1, fromRow, toRow));
    int[] words = new int[ValueDigest.BLOCK];
    int[] missing = new int[ValueDigest.BLOCK];
    for (int from = 0; from < size; from += words.length) {
      int count = Math.min(words.length, size - from);
      values.describe(from, count, words, missing);
      digest.add(words, missing, count);
    }
  }

  private int load(Hyperslab slab) {
    int size = variable.file().checkedSize(GridLimits.product(slab.count()), variable);
    values.load(slab, size);
    return size;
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
