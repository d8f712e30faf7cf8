package org.spindrift.geometry;

/** The components around a point, with their weights. One is reused for many points. */
public final class Stencil {
  /** The corners of a cell on two levels. */
  public static final int MAX_SIZE = 8;

  /** In rising order. */
  public final int[] components = new int[MAX_SIZE];

  /** Each is positive, and they add up to 1. */
  public final double[] weights = new double[MAX_SIZE];

  public int size;

  /** The component in whose grid cell the point lies. It is one of {@link #components}. */
  public int nearest;

  /** The point's vertical coordinate, to compare with {@link Geometry#level}. */
  public double level;

  static final int CORNERS = 4;

  /** The cells around the point, wet or dry, which a {@link CornerSearch} finds. */
  final int[] corners = new int[CORNERS];

  final double[] cornerWeights = new double[CORNERS];
  int nearestCorner;

  /** Takes two rows by their first cells, two columns, and the shares of the second of each. */
  void setCorners(
      int row, int nextRow, double rowShare, int column, int nextColumn, double columnShare) {
    corners[0] = row + column;
    corners[1] = row + nextColumn;
    corners[2] = nextRow + column;
    corners[3] = nextRow + nextColumn;
    cornerWeights[0] = (1 - rowShare) * (1 - columnShare);
    cornerWeights[1] = (1 - rowShare) * columnShare;
    cornerWeights[2] = rowShare * (1 - columnShare);
    cornerWeights[3] = rowShare * columnShare;
    nearestCorner = (rowShare > 0.5 ? nextRow : row) + (columnShare > 0.5 ? nextColumn : column);
  }

  /** Inserts a component in its order, unless it has no weight. */
  void add(int component, double weight) {
    if (weight <= 0) {
      return;
    }
    int at = size++;
    for (; at > 0 && components[at - 1] > component; at--) {
      components[at] = components[at - 1];
      weights[at] = weights[at - 1];
    }
    components[at] = component;
    weights[at] = weight;
  }

  void normalise() {
    double total = 0;
    for (int k = 0; k < size; k++) {
      total += weights[k];
    }
    for (int k = 0; k < size; k++) {
      weights[k] /= total;
    }
  }
}
