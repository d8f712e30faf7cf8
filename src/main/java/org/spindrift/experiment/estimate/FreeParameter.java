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
import org.spindrift.math.linalg.LinearMap;

/**
 * A key to be learnt. Its value is one row of one number, one row for a list, or several rows.
 *
 * <p>Searches use unconstrained coordinates, which {@link ParameterCoordinates} defines.
 *
 * @param free whether each entry is learnt; symmetric for a covariance
 */
public record FreeParameter(String key, Form form, Range range, double[][] value, boolean[][] free)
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
    /** A Markov chain's transition matrix, whose rows sum to 1. */
    PROBABILITIES
  }

  public boolean isVariance() {
    return range == Range.POSITIVE || range == Range.COVARIANCE;
  }

  public FreeParameter with(double[][] other) {
    return new FreeParameter(key, form, range, other, free);
  }

  /** Takes the free entries from {@code other}, and keeps the rest. */
  public FreeParameter withFreeEntries(double[][] other) {
    double[][] rows = Rows.each(value, double[]::clone);
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < rows[i].length; j++) {
        rows[i][j] = free[i][j] ? other[i][j] : rows[i][j];
      }
    }
    return with(rows);
  }

  /** The same, with no entry of a covariance held fixed. */
  public FreeParameter withFullCovariance() {
    if (range != Range.COVARIANCE) {
      return this;
    }
    boolean[][] all = new boolean[value.length][value.length];
    Stream.of(all).forEach(row -> Arrays.fill(row, true));
    return new FreeParameter(key, form, range, value, all);
  }

  /** The row and the column of each free entry; of a covariance, in its lower triangle. */
  public List<int[]> entries() {
    List<int[]> entries = new ArrayList<>();
    for (int i = 0; i < value.length; i++) {
      for (int j = 0; j < (range == Range.COVARIANCE ? i + 1 : value[i].length); j++) {
        if (free[i][j]) {
          entries.add(new int[] {i, j});
        }
      }
    }
    return entries;
  }

  /**
   * False for a covariance, unless its free entries are whole blocks that are uncorrelated with the
   * rest. Such blocks can be factorised, and maximised, on their own.
   */
  public boolean isBlockwise() {
    for (int i = 0; i < value.length && range == Range.COVARIANCE; i++) {
      for (int j = 0; j < value.length; j++) {
        if (free[i][j] ? !Arrays.equals(free[i], free[j]) : free[i][i] && value[i][j] != 0) {
          return false;
        }
      }
    }
    return true;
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
