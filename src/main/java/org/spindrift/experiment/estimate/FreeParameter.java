package org.spindrift.experiment.estimate;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueFactory;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;

/**
 * A key to be learnt. Its value is one row of one number, one row for a list, or several rows.
 *
 * <p>Searches use unconstrained coordinates: the logarithm of a variance, and for a covariance
 * matrix its Cholesky factor, with the logarithms of the diagonal.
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
    /** A transition matrix. The coordinates are log(p[i][j] / p[i][i]), for j other than i. */
    PROBABILITIES
  }

  public boolean isVariance() {
    return range == Range.POSITIVE || range == Range.COVARIANCE;
  }

  public FreeParameter with(double[][] other) {
    return new FreeParameter(key, form, range, other);
  }

  /** The row and the column of each free entry. A covariance has only its lower triangle free. */
  public List<int[]> entries() {
    List<int[]> entries = new ArrayList<>();
    for (int i = 0; i < value.length; i++) {
      for (int j = 0; j < (isCovariance() ? i + 1 : value[i].length); j++) {
        if (range != Range.PROBABILITIES || i != j) {
          entries.add(new int[] {i, j});
        }
      }
    }
    return entries;
  }

  private boolean isCovariance() {
    return range == Range.COVARIANCE;
  }

  /** The values of the free entries. */
  public double[] numbers() {
    return entries().stream().mapToDouble(at -> value[at[0]][at[1]]).toArray();
  }

  String name(int[] at) {
    return switch (form) {
      case NUMBER -> key;
      case LIST -> key + "[" + at[1] + "]";
      case ROWS -> key + "[" + at[0] + "][" + at[1] + "]";
    };
  }

  /** Whether a coordinate is a log. */
  boolean isLog(int[] at) {
    return range != Range.ANY && (!isCovariance() || at[0] == at[1]);
  }

  /**
   * Each entry of a Cholesky factor below the diagonal is divided by its column's diagonal entry.
   */
  double[] coordinates() {
    double[][] root = isCovariance() ? Covariance.computed(value).root().dense() : value;
    return entries().stream()
        .mapToDouble(
            at -> {
              double entry = root[at[0]][at[1]];
              if (isLog(at)) {
                return Math.log(range == Range.PROBABILITIES ? entry / value[at[0]][at[0]] : entry);
              }
              return isCovariance() ? entry / root[at[1]][at[1]] : entry;
            })
        .toArray();
  }

  /** The inverse of {@link #coordinates}, which are read from the index {@code from} on. */
  FreeParameter at(double[] coordinates, int from) {
    double[][] rows = Rows.zeros(value.length, value[0].length);
    int next = from;
    for (int[] at : entries()) {
      double coordinate = coordinates[next++];
      rows[at[0]][at[1]] =
          isLog(at) ? Math.exp(coordinate) : coordinate * (isCovariance() ? rows[at[1]][at[1]] : 1);
    }
    for (int i = 0; i < rows.length && range == Range.PROBABILITIES; i++) {
      rows[i][i] = 1;
      Vectors.rescale(rows[i], 1 / Vectors.sum(rows[i]), 0);
    }
    return with(isCovariance() ? new Covariance(LinearMap.of(rows)).dense() : rows);
  }

  /** The settings with this value. An error in it reports the line of the key that it replaces. */
  public Config writtenInto(Config config) {
    List<List<Double>> rows =
        Stream.of(value).map(row -> Arrays.stream(row).boxed().toList()).toList();
    Object written =
        switch (form) {
          case NUMBER -> value[0][0];
          case LIST -> rows.get(0);
          case ROWS -> rows;
        };
    ConfigValue old = config.hasPath(key) ? config.getValue(key) : config.root();
    return config.withValue(key, ConfigValueFactory.fromAnyRef(written).withOrigin(old.origin()));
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
