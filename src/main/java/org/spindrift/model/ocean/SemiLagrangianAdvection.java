package org.spindrift.model.ocean;

/**
 * One semi-Lagrangian step: each cell takes the bilinear mean of the sea around the point from
 * which its water came. That makes no new extreme at any step length, but conserves heat only in a
 * uniform flow away from coasts.
 */
final class SemiLagrangianAdvection {
  private static final int CORNERS = 4;

  private final Basin basin;
  private final int[] sources;
  private final double[] weights;
  private final double[] before;

  SemiLagrangianAdvection(Basin basin, Ocean.Currents currents, double seconds) {
    this.basin = basin;
    sources = new int[CORNERS * basin.cells()];
    weights = new double[sources.length];
    before = new double[basin.starts()[basin.cells()]];
    for (int cell = 0; cell < basin.cells(); cell++) {
      if (basin.levels(cell) > 0) {
        traceBack(cell, currents, seconds);
      }
    }
  }

  /** Goes upstream half a cell at a time, so as to stop at a coast and never cross it. */
  private void traceBack(int cell, Ocean.Currents currents, double seconds) {
    int cellRow = cell / basin.columns();
    double width = basin.widths()[cellRow];
    double height = basin.height();
    double row = cellRow;
    double column = cell % basin.columns();
    int substeps = (int) Math.ceil(2 * currents.maxSpeed() * seconds / Math.min(width, height));
    for (int substep = 0; substep < substeps; substep++) {
      double x = column * width;
      double y = row * height;
      double nextRow = row - currents.northward(x, y) * seconds / substeps / height;
      double nextColumn = column - currents.eastward(x, y) * seconds / substeps / width;
      if (basin.seaCell(nextRow, nextColumn) < 0) {
        break;
      }
      row = nextRow;
      column = nextColumn;
    }
    double total = 0;
    for (int corner = 0; corner < CORNERS; corner++) {
      double r = Math.floor(row) + (corner >> 1);
      double c = Math.floor(column) + (corner & 1);
      int source = basin.seaCell(r, c);
      double weight = source < 0 ? 0 : (1 - Math.abs(r - row)) * (1 - Math.abs(c - column));
      sources[CORNERS * cell + corner] = source < 0 ? cell : source;
      weights[CORNERS * cell + corner] = weight;
      total += weight;
    }
    for (int corner = 0; corner < CORNERS; corner++) {
      weights[CORNERS * cell + corner] /= total;
    }
  }

  void step(double[] state) {
    System.arraycopy(state, 0, before, 0, before.length);
    for (int k = 0; k < sources.length; k++) {
      if (weights[k] > 0) {
        int cell = k / CORNERS;
        int to = basin.starts()[cell];
        int from = basin.starts()[sources[k]];
        int ownLevels = basin.levels(cell);
        int sourceLevels = basin.levels(sources[k]);
        // Below a shallower neighbour's bottom, the water stays.
        int shared = Math.min(ownLevels, sourceLevels);
        blend(state, to, from, shared, weights[k]);
        blend(state, to + ownLevels, from + sourceLevels, shared, weights[k]);
      }
    }
  }

  private void blend(double[] state, int to, int from, int count, double weight) {
    for (int level = 0; level < count; level++) {
      state[to + level] += weight * (before[from + level] - before[to + level]);
    }
  }
}
