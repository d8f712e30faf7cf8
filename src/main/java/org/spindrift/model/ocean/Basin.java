package org.spindrift.model.ocean;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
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
    if (!layout.fields().equals(FIELDS)) {
      throw model
          .child("geometry")
          .error("fields", "must be %s for the ocean model".formatted(FIELDS));
    }
    if (levels.count() < 2 || !levels.isInMetres() || !levels.isRising()) {
      throw model.error(
          "geometry", "needs two or more rising depths in m; set levels, as [1, 5, 20]");
    }
    if (!mesh.isRegular() || mesh.rows() < 2 || mesh.columns() < 2) {
      throw model.error(
          "geometry",
          "needs 1-D latitudes and longitudes, two or more of each; choose another file or box");
    }
    int[] starts = new int[mesh.cells() + 1];
    for (int i = 0; i < layout.size(); i++) {
      starts[layout.cell(i) + 1]++;
      if (layout.level(i) > 0 && layout.field(i) > 1) {
        throw model
            .child("geometry")
            .error("surface-fields", "must be [wind, extinction] for the ocean model");
      }
      boolean hasHole =
          layout.level(i) > 0 && (i == 0 || layout.slots()[i - 1] != layout.slots()[i] - 1);
      if (hasHole
          || (layout.field(i) < 2
              && layout.component(layout.cell(i), 1 - layout.field(i), layout.level(i)) < 0)) {
        throw model.error(
            "geometry",
            "must have temperature and salinity from the surface to the bottom; check mask and"
                + " surface-fields");
      }
    }
    Arrays.parallelPrefix(starts, Integer::sum);
    CellSpacing spacing = new CellSpacing(mesh);
    return new Basin(
        mesh.columns(),
        1000 * spacing.height(),
        // At least a metre, since a row at a pole has no width.
        IntStream.range(0, mesh.rows())
            .mapToDouble(row -> Math.max(1, 1000 * spacing.width(row)))
            .toArray(),
        starts);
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
