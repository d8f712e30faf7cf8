package org.spindrift.math.linalg;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;

/**
 * An immutable matrix that stores no zeros, in compressed rows. A multiple of the identity, or of
 * every k-th row of it, stores no arrays at all, so it costs nothing to ship at any dimension.
 */
public record LinearMap(
    int rows, int columns, int stride, double scale, @Nullable Entries entries, boolean isDiagonal)
    implements Serializable {
  record Entries(int[] starts, int[] columns, double[] values) implements Serializable {
    LinearMap toMap(int width) {
      boolean isDiagonal = true;
      for (int row = 0; isDiagonal && row + 1 < starts.length; row++) {
        int count = starts[row + 1] - starts[row];
        isDiagonal = count == 0 || (count == 1 && columns[starts[row]] == row);
      }
      return new LinearMap(starts.length - 1, width, 1, 1, this, isDiagonal);
    }
  }

  /** Collects entries row after row, by rising column. */
  public static final class Builder {
    private final IntStream.Builder starts = IntStream.builder().add(0);
    private final IntStream.Builder columns = IntStream.builder();
    private final DoubleStream.Builder values = DoubleStream.builder();
    private int count;

    public Builder add(int column, double value) {
      if (value != 0) {
        columns.add(column);
        values.add(value);
        count++;
      }
      return this;
    }

    /** Appends a whole row of another map, moved {@code shift} columns to the right. */
    private Builder copyRow(LinearMap map, int row, int shift) {
      for (int k = map.start(row); k < map.start(row + 1); k++) {
        add(map.column(k) + shift, map.value(k));
      }
      return endRow();
    }

    Builder copyRows(LinearMap map, int shift) {
      IntStream.range(0, map.rows).forEach(row -> copyRow(map, row, shift));
      return this;
    }

    public Builder endRow() {
      starts.add(count);
      return this;
    }

    public LinearMap build(int width) {
      return new Entries(
              starts.build().toArray(), columns.build().toArray(), values.build().toArray())
          .toMap(width);
    }
  }

  public static LinearMap identity(int size) {
    return every(1, size);
  }

  /** Selects components 0, stride, 2 × stride and so on. */
  public static LinearMap every(int stride, int columns) {
    return new LinearMap((columns - 1) / stride + 1, columns, stride, 1, null, stride == 1);
  }

  public static LinearMap picking(int[] components, int columns) {
    return identity(columns).select(components);
  }

  public static LinearMap diagonal(double... values) {
    Builder builder = new Builder();
    for (int i = 0; i < values.length; i++) {
      builder.add(i, values[i]).endRow();
    }
    return builder.build(values.length);
  }

  public static LinearMap of(double[][] rows) {
    return of(rows, rows[0].length);
  }

  public static LinearMap of(double[][] rows, int width) {
    int count = 0;
    for (double[] row : rows) {
      for (double value : row) {
        count += value == 0 ? 0 : 1;
      }
    }
    Entries all = new Entries(new int[rows.length + 1], new int[count], new double[count]);
    int k = 0;
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < width; j++) {
        if (rows[i][j] != 0) {
          all.columns[k] = j;
          all.values[k++] = rows[i][j];
        }
      }
      all.starts[i + 1] = k;
    }
    return all.toMap(width);
  }

  /** The maps' rows, one under another. */
  public static LinearMap stack(List<LinearMap> maps) {
    if (maps.size() == 1) {
      return maps.get(0);
    }
    Builder builder = new Builder();
    maps.forEach(map -> builder.copyRows(map, 0));
    return builder.build(maps.get(0).columns);
  }

  /** The entries of a row are numbered from {@code start(row)} up to {@code start(row + 1)}. */
  public int start(int row) {
    return entries == null ? row : entries.starts[row];
  }

  public int column(int entry) {
    return entries == null ? entry * stride : entries.columns[entry];
  }

  public double value(int entry) {
    return entries == null ? scale : scale * entries.values[entry];
  }

  /** The first column whose entry is the largest in size in a row, or 0 if the row is empty. */
  public int heaviestColumn(int row) {
    int heaviest = start(row);
    for (int k = heaviest + 1; k < start(row + 1); k++) {
      heaviest = Math.abs(value(k)) > Math.abs(value(heaviest)) ? k : heaviest;
    }
    return heaviest < start(row + 1) ? column(heaviest) : 0;
  }

  public LinearMap scaled(double factor) {
    return new LinearMap(rows, columns, stride, scale * factor, entries, isDiagonal);
  }

  public LinearMap select(int[] chosenRows) {
    Builder builder = new Builder();
    Arrays.stream(chosenRows).forEach(row -> builder.copyRow(this, row, 0));
    return builder.build(columns);
  }

  /** Whether this is the plain identity, stored without arrays. */
  public boolean isIdentity() {
    return isIsotropic() && scale == 1;
  }

  /** Whether this is a multiple of the identity, stored without arrays. */
  boolean isIsotropic() {
    return entries == null && stride == 1;
  }

  boolean isZero() {
    return scale == 0 || start(rows) == 0;
  }

  /** The diagonal entry of a row, for a lower-triangular map. */
  public double pivot(int row) {
    int last = start(row + 1) - 1;
    return last >= start(row) && column(last) == row ? value(last) : 0;
  }

  public double[] apply(double[] vector) {
    if (isIdentity()) {
      return vector.clone();
    }
    double[] result = new double[rows];
    for (int row = 0; row < rows; row++) {
      double sum = 0;
      for (int k = start(row); k < start(row + 1); k++) {
        sum += value(k) * vector[column(k)];
      }
      result[row] = sum;
    }
    return result;
  }

  /** |A||x|, entry by entry: the size of each sum before it cancels, which bounds its rounding. */
  public double[] applyAbsolute(double[] vector) {
    double[] sizes = new double[rows];
    for (int row = 0; row < rows; row++) {
      for (int k = start(row); k < start(row + 1); k++) {
        sizes[row] += Math.abs(value(k) * vector[column(k)]);
      }
    }
    return sizes;
  }

  /** Maps each member. A row that only picks a component is shared: do not write to it. */
  public double[][] times(double[][] members) {
    double[][] result = new double[rows][];
    for (int row = 0; row < rows; row++) {
      int first = start(row);
      if (start(row + 1) == first + 1 && value(first) == 1) {
        result[row] = members[column(first)];
      } else {
        result[row] = new double[members[first < start(row + 1) ? column(first) : 0].length];
        addRow(row, members, result[row]);
      }
    }
    return result;
  }

  /** target += this × members. */
  public void addProduct(double[][] members, double[][] target) {
    for (int row = 0; row < rows; row++) {
      addRow(row, members, target[row]);
    }
  }

  private void addRow(int row, double[][] members, double[] target) {
    int k = start(row);
    for (; k + 1 < start(row + 1); k += 2) {
      Rows.addTwo(target, value(k), members[column(k)], value(k + 1), members[column(k + 1)]);
    }
    if (k < start(row + 1)) {
      Vectors.addScaled(target, value(k), members[column(k)]);
    }
  }

  public double[][] dense() {
    double[][] dense = Rows.zeros(rows, columns);
    for (int row = 0; row < rows; row++) {
      for (int k = start(row); k < start(row + 1); k++) {
        dense[row][column(k)] = value(k);
      }
    }
    return dense;
  }

  /** The transpose of this map, times a vector. */
  public double[] applyTransposed(double[] vector) {
    double[] result = new double[columns];
    for (int row = 0; row < rows; row++) {
      for (int k = start(row); k < start(row + 1); k++) {
        result[column(k)] += value(k) * vector[row];
      }
    }
    return result;
  }

  /** This square map with one value all along its diagonal. */
  public LinearMap withDiagonal(double value) {
    return withBand(old -> value, 0);
  }

  /** This square map with a value added on both sides of its diagonal. */
  public LinearMap plusNeighbours(double value) {
    return withBand(old -> old + value, -1, 1);
  }

  private LinearMap withBand(DoubleUnaryOperator change, int... offsets) {
    Builder builder = new Builder();
    for (int row = 0; row < rows; row++) {
      SortedMap<Integer, Double> sorted = new TreeMap<>();
      for (int k = start(row); k < start(row + 1); k++) {
        sorted.put(column(k), value(k));
      }
      for (int offset : offsets) {
        sorted.put(row + offset, change.applyAsDouble(sorted.getOrDefault(row + offset, 0.0)));
      }
      sorted.subMap(0, columns).forEach(builder::add);
      builder.endRow();
    }
    return builder.build(columns);
  }

  /** This map with more columns, all zero. */
  public LinearMap widened(int more) {
    return new Builder().copyRows(this, 0).build(columns + more);
  }
}
