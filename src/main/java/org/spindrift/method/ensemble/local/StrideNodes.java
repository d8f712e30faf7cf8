package org.spindrift.method.ensemble.local;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.spindrift.geometry.GridGeometry;
import org.spindrift.geometry.Mesh;

/** The cells whose transforms are computed: on every k-th row and column, and on the last. */
record StrideNodes(GridGeometry grid, int stride) {
  static final int CORNERS = 4;

  /**
   * Fills in the nodes around a cell and their positive bilinear weights, and gives their count.
   * Nodes off the Earth are left out, and a cell with no other is its own node.
   */
  int around(int cell, int[] nodes, double[] weights) {
    Mesh mesh = grid.layout().mesh();
    int row = cell / mesh.columns();
    int column = cell % mesh.columns();
    int top = below(row);
    int bottom = above(row, mesh.rows());
    int left = below(column);
    int right = above(column, mesh.columns());
    double down = row == top ? 0 : (double) (row - top) / (bottom - top);
    double across = column == left ? 0 : (double) (column - left) / (right - left);
    int count = 0;
    double total = 0;
    for (int corner = 0; corner < CORNERS; corner++) {
      int node = (corner < 2 ? top : bottom) * mesh.columns() + (corner % 2 == 0 ? left : right);
      double weight = (corner < 2 ? 1 - down : down) * (corner % 2 == 0 ? 1 - across : across);
      if (weight > 0 && !Double.isNaN(mesh.latitude(node) + mesh.longitude(node))) {
        nodes[count] = node;
        weights[count++] = weight;
        total += weight;
      }
    }
    if (count == 0) {
      nodes[0] = cell;
      weights[0] = 1;
      return 1;
    }
    for (int k = 0; k < count; k++) {
      weights[k] /= total;
    }
    return count;
  }

  private int below(int index) {
    return index - index % stride;
  }

  private int above(int index, int size) {
    return index % stride == 0 ? index : Math.min(below(index) + stride, size - 1);
  }

  /** A bound on the distance from a column of the state to the nodes that it uses. */
  double farthest() {
    Mesh mesh = grid.layout().mesh();
    IntStream cells;
    if (mesh.isRegular()) {
      int widest =
          IntStream.range(0, mesh.columns())
              .boxed()
              .min(Comparator.comparingDouble(this::leastCosine))
              .orElseThrow();
      cells = IntStream.range(0, mesh.rows()).map(row -> row * mesh.columns() + widest);
    } else {
      cells =
          IntStream.range(0, mesh.cells())
              .filter(
                  cell -> grid.layout().columnStart(cell) < grid.layout().columnStart(cell + 1));
    }
    return cells.mapToDouble(this::farthest).max().orElse(0);
  }

  /** Of the longitudes between a regular mesh's column and its nodes. */
  private double leastCosine(int column) {
    double[] longitudes = grid.layout().mesh().longitudes();
    double east = longitudes[above(column, longitudes.length)] - longitudes[column];
    double west = longitudes[column] - longitudes[below(column)];
    boolean isNode = column == longitudes.length - 1;
    return isNode
        ? 1
        : Math.min(StrictMath.cos(Math.toRadians(east)), StrictMath.cos(Math.toRadians(west)));
  }

  private double farthest(int cell) {
    int[] nodes = new int[CORNERS];
    double[] position = grid.cellPosition(cell);
    double most = 0;
    for (int k = around(cell, nodes, new double[CORNERS]) - 1; k >= 0; k--) {
      most = Math.max(most, grid.distance(position, grid.cellPosition(nodes[k]), 0));
    }
    return most;
  }
}
