package org.spindrift.io.grid;

import java.util.stream.IntStream;
import org.spindrift.geometry.GridLayout;

/** Pairs the components of one field with their offsets in a slab, a cell's column at a time. */
final class FieldColumns {
  /**
   * Component {@code first + i} lies at {@code origin + offsets[from + i]}, for i below the count.
   */
  @FunctionalInterface
  interface Visitor {
    void visit(int first, int count, int origin, int[] offsets, int from);
  }

  private final GridLayout layout;
  private final int field;

  /** The field's levels that the slab has, rising, and their offsets in it. */
  private final int[] levels;

  private final int[] offsets;

  /** Whether the field has no other level between them. */
  private final boolean areAdjacent;

  /** The offsets are those of each of the layout's levels, and -1 outside the slab. */
  FieldColumns(GridLayout layout, int field, int[] levelOffsets) {
    this.layout = layout;
    this.field = field;
    int[] own = IntStream.range(0, levelOffsets.length).filter(k -> levelOffsets[k] >= 0).toArray();
    levels = own;
    offsets = IntStream.of(own).map(k -> levelOffsets[k]).toArray();
    areAdjacent =
        own.length > 0
            && IntStream.of(layout.gridField(field).levels())
                    .filter(k -> k >= own[0] && k <= own[own.length - 1])
                    .count()
                == own.length;
  }

  /** Visits the cells of a row of the mesh, but for those whose column's offset is -1. */
  void forEach(int row, int rowOffset, int[] columnOffsets, Visitor visitor) {
    for (int column = 0; column < columnOffsets.length; column++) {
      if (columnOffsets[column] >= 0) {
        visit(row * columnOffsets.length + column, rowOffset + columnOffsets[column], visitor);
      }
    }
  }

  private void visit(int cell, int origin, Visitor visitor) {
    if (areAdjacent) {
      int first = layout.columnStart(cell, field, levels[0]);
      int count = layout.columnStart(cell, field, levels[levels.length - 1] + 1) - first;
      // Most columns have every level from one end to their floor.
      int from =
          count == levels.length
                  || count == 0
                  || layout.component(cell, field, levels[count - 1]) == first + count - 1
              ? 0
              : levels.length - count;
      if (from == 0 || layout.component(cell, field, levels[from]) == first) {
        visitor.visit(first, count, origin, offsets, from);
        return;
      }
    }
    for (int k = 0; k < levels.length; k++) {
      int component = layout.component(cell, field, levels[k]);
      if (component >= 0) {
        visitor.visit(component, 1, origin, offsets, k);
      }
    }
  }
}
