package org.spindrift.experiment;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;

/**
 * A key to be learnt, with a value in the form that it was written in: one row of one number, one
 * row for a list, or several rows. Searches move in its coordinates, which have no bounds: logs for
 * variances, and for a full one the Cholesky factor with the logs of its diagonal.
 */
public record FreeParameter(String key, Form form, Range range, double[][] value)
    implements Serializable {
  /** How a key is written. */
  public enum Form {
    NUMBER,
    LIST,
    ROWS
  }

  /** What values a key may have. */
  public enum Range {
    ANY,
    POSITIVE,
    COVARIANCE,
    /** Rows of probabilities. Each one off the diagonal has the log of its odds against that. */
    CHANCES
  }

  public boolean isVariance() {
    return range == Range.POSITIVE || range == Range.COVARIANCE;
  }

  public FreeParameter with(double[][] other) {
    return new FreeParameter(key, form, range, other);
  }

  /** The row and the column of each free entry. A variance has only its lower triangle free. */
  public List<int[]> entries() {
    List<int[]> entries = new ArrayList<>();
    for (int i = 0; i < value.length; i++) {
      for (int j = 0; j < (isFull() ? i + 1 : value[i].length); j++) {
        if (range != Range.CHANCES || i != j) {
          entries.add(new int[] {i, j});
        }
      }
    }
    return entries;
  }

  private boolean isFull() {
    return range == Range.COVARIANCE;
  }

  public double[] numbers() {
    return entries().stream().mapToDouble(at -> value[at[0]][at[1]]).toArray();
  }

  List<String> names() {
    return entries().stream()
        .map(
            at ->
                switch (form) {
                  case NUMBER -> key;
                  case LIST -> key + "[" + at[1] + "]";
                  case ROWS -> key + "[" + at[0] + "][" + at[1] + "]";
                })
        .toList();
  }

  /** Whether a coordinate is a log. */
  boolean isLog(int[] at) {
    return range != Range.ANY && (!isFull() || at[0] == at[1]);
  }

  /**
   * Below a full variance's diagonal, each entry of the factor is taken over its column's pivot.
   */
  double[] coordinates() {
    double[][] root = isFull() ? Covariance.computed(value).root().dense() : value;
    return entries().stream()
        .mapToDouble(
            at -> {
              double entry = root[at[0]][at[1]];
              if (isLog(at)) {
                return Math.log(range == Range.CHANCES ? entry / value[at[0]][at[0]] : entry);
              }
              return isFull() ? entry / root[at[1]][at[1]] : entry;
            })
        .toArray();
  }

  FreeParameter at(double[] coordinates, int from) {
    double[][] rows = Rows.zeros(value.length, value[0].length);
    int next = from;
    for (int[] at : entries()) {
      double coordinate = coordinates[next++];
      rows[at[0]][at[1]] =
          isLog(at) ? Math.exp(coordinate) : coordinate * (isFull() ? rows[at[1]][at[1]] : 1);
    }
    for (int i = 0; i < rows.length && range == Range.CHANCES; i++) {
      rows[i][i] = 1;
      Vectors.rescale(rows[i], 1 / Vectors.sum(rows[i]), 0);
    }
    return with(isFull() ? new Covariance(LinearMap.of(rows)).dense() : rows);
  }

  /** The matrix that a square key stands for. */
  public LinearMap square(int size) {
    return switch (form) {
      case NUMBER -> LinearMap.identity(size).scaled(value[0][0]);
      case LIST -> LinearMap.diagonal(value[0]);
      case ROWS -> LinearMap.of(value);
    };
  }

  /** The vector that a key stands for. */
  public double[] vector(int size) {
    return form == Form.NUMBER ? Vectors.filled(size, value[0][0]) : value[0];
  }
}
