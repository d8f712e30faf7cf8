package org.spindrift.model.ocean;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.spindrift.geometry.CellSpacing;
import org.spindrift.geometry.GridLayout;
import org.spindrift.geometry.Levels;
import org.spindrift.geometry.Mesh;
import org.spindrift.settings.Section;

/**
 * The sea's columns on a grid whose rows run north and whose columns run east. A column holds its
 * temperatures from the surface down, its salinities, and then the logarithms of the factors on its
 * wind and its extinction.
 *
 * @param height of a cell in m
 * @param widths of each row's cells in m
 * @param starts each cell's first component, and then the dimension; land has no components
 */
public record Basin(int columns, double height, double[] widths, int[] starts)
    implements Serializable {
  private static final List<String> FIELDS =
      List.of("temperature", "salinity", "wind", "extinction");

  /** Refuses a grid that does not have the layout above. */
  static Basin of(Section model, GridLayout layout) {
    Mesh mesh = layout.mesh();
    Levels levels = layout.levels();
    Section geometry = model.child("geometry");
    geometry.require(
        layout.fields().equals(FIELDS), "fields", "must be %s for the ocean model", FIELDS);
    boolean hasDepths = levels.count() >= 2 && levels.isInMetres() && levels.isRising();
    model.require(
        hasDepths, "geometry", "needs two or more rising depths in m; set levels, as [1, 5, 20]");
    model.require(
        mesh.isRegular() && mesh.rows() >= 2 && mesh.columns() >= 2,
        "geometry",
        "needs 1-D latitudes and longitudes, two or more of each; choose another file or box");
    int[] starts = new int[mesh.cells() + 1];
    for (int i = 0; i < layout.size(); i++) {
      starts[layout.cell(i) + 1]++;
      int level = layout.level(i);
      int field = layout.field(i);
      geometry.require(
          level == 0 || field < 2,
          "surface-fields",
          "must be [wind, extinction] for the ocean model");
      boolean hasHole = level > 0 && (i == 0 || layout.slot(i - 1) != layout.slot(i) - 1);
      model.require(
          !hasHole && (field >= 2 || layout.component(layout.cell(i), 1 - field, level) >= 0),
          "geometry",
          "must have temperature and salinity from the surface to the bottom; check mask and"
              + " surface-fields");
    }
    Arrays.parallelPrefix(starts, Integer::sum);
    CellSpacing spacing = new CellSpacing(mesh);
    double[] widths = new double[mesh.rows()];
    // At least a metre, since a row at a pole has no width.
    Arrays.setAll(widths, row -> Math.max(1, 1000 * spacing.width(row)));
    return new Basin(mesh.columns(), 1000 * spacing.height(), widths, starts);
  }

  int cells() {
    return starts.length - 1;
  }

  /** 0 on land. */
  int levels(int cell) {
    return Math.max(0, (starts[cell + 1] - starts[cell]) / 2 - 1);
  }

  /** The cell in which a point lies, or -1 on land and beyond the grid. */
  int seaCell(double row, double column) {
    long r = Math.round(row);
    long c = Math.round(column);
    boolean isInside = r >= 0 && r < widths.length && c >= 0 && c < columns;
    return isInside && levels((int) (r * columns + c)) > 0 ? (int) (r * columns + c) : -1;
  }
}
