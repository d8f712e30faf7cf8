package org.spindrift.math.random;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;

/**
 * Random fields on rows and columns, with unit variance and the correlation exp(-d² / 2 length²).
 * White noise on a coarse lattice is spread by a Gaussian kernel, one direction at a time, so the
 * cost of a cell does not depend on the length.
 */
public record RandomField(int rows, int columns, double rowLength, double columnLength)
    implements Serializable {
  /** Lattice points on each side of a cell; the kernel is negligible beyond them. */
  private static final int REACH = 4;

  /** For each cell of a line, its first lattice point, and the weights from there on. */
  private record AxisWeights(int[] first, double[][] weights) {
    static AxisWeights of(int cells, double length) {
      double width = Math.max(0.1, length / Math.sqrt(2));
      double spacing = Math.max(1, width);
      AxisWeights kernel = new AxisWeights(new int[cells], Rows.zeros(cells, 2 * REACH + 1));
      for (int cell = 0; cell < cells; cell++) {
        kernel.first[cell] = (int) Math.round(cell / spacing);
        double[] weights = kernel.weights[cell];
        for (int k = 0; k < weights.length; k++) {
          double apart = ((kernel.first[cell] + k - REACH) * spacing - cell) / width;
          weights[k] = Math.exp(-apart * apart / 2);
        }
        Vectors.rescale(weights, 1 / Math.sqrt(Vectors.dot(weights, weights)), 0);
      }
      return kernel;
    }

    int points() {
      return first[first.length - 1] + 2 * REACH + 1;
    }
  }

  /** One field, row by row. */
  double[] draw(RandomStream random) {
    AxisWeights down = AxisWeights.of(rows, rowLength);
    AxisWeights along = AxisWeights.of(columns, columnLength);
    double[][] lines = new double[down.points()][columns];
    for (double[] line : lines) {
      double[] white = new double[along.points()];
      random.addNormals(white, 1);
      for (int column = 0; column < columns; column++) {
        for (int k = 0; k <= 2 * REACH; k++) {
          line[column] += along.weights[column][k] * white[along.first[column] + k];
        }
      }
    }
    double[] field = new double[rows * columns];
    for (int row = 0; row < rows; row++) {
      for (int k = 0; k <= 2 * REACH; k++) {
        double weight = down.weights[row][k];
        double[] line = lines[down.first[row] + k];
        for (int column = 0; column < columns; column++) {
          field[row * columns + column] += weight * line[column];
        }
      }
    }
    return field;
  }

  /**
   * Selects a share of {@code cells} in random smooth patches, and returns their indices in that
   * array. A cell of -1 is never selected.
   */
  public BitSet patches(int[] cells, double share, RandomStream random) {
    double[] field = draw(random);
    double[] sorted = Arrays.stream(cells).filter(c -> c >= 0).mapToDouble(c -> field[c]).toArray();
    Arrays.sort(sorted);
    int count = (int) Math.round(share * sorted.length);
    BitSet covered = new BitSet();
    for (int i = 0; count > 0 && i < cells.length; i++) {
      covered.set(i, cells[i] >= 0 && field[cells[i]] <= sorted[count - 1]);
    }
    return covered;
  }
}
