package org.spindrift.io.grid;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.spindrift.geometry.GridLayout;
import org.spindrift.io.files.FileCopy;
import org.spindrift.io.files.Location;
import org.spindrift.math.statistics.MemberSlices;
import org.spindrift.math.statistics.MemberSource;

/**
 * A NetCDF file that holds a gridded state, or one for each index of a member dimension. It is made
 * by {@link StateFormat#open}, and holds no values and no open file.
 */
public final class StateFile implements MemberSource {
  /** A band of rows should stay in the processor's cache, unless a chunk has more rows. */
  private static final int VALUES_PER_BAND = 1 << 17;

  private static final int MAX_VALUES_PER_BAND = 1 << 23;

  private final Location location;
  private final GridLayout layout;
  private final List<FieldIndex> fields;
  private final String time;

  /**
   * What a pass over all of one member found.
   *
   * @param digest of its values
   * @param mask is equal for members whose values are missing in the same places, and stored alike
   * @param present for each field, how many values its variable has, in the state or not
   */
  public record Survey(long digest, long mask, long[] present) {}

  @FunctionalInterface
  private interface BandVisitor {
    void visit(List<FieldReader> readers, int fromRow, int toRow);
  }

  /** Receives an array that begins with the components from {@code from} up to {@code to}. */
  @FunctionalInterface
  private interface RunVisitor {
    void visit(int from, int to, double[] values);
  }

  StateFile(Location location, GridLayout layout, List<FieldIndex> fields, String time) {
    this.time = time;
    this.location = location;
    this.layout = layout;
    this.fields = List.copyOf(fields);
  }

  public Location location() {
    return location;
  }

  /** The state's time, as a message shows it; empty if the file has none. */
  public String time() {
    return time;
  }

  /** This file, with the other's arrays of indices where they are equal. */
  StateFile sharedWith(StateFile other) {
    var shared =
        IntStream.range(0, fields.size())
            .mapToObj(k -> fields.get(k).sharedWith(other.fields.get(k)));
    return new StateFile(location, layout, shared.toList(), time);
  }

  @Override
  public int members() {
    return fields.get(0).members().size();
  }

  @Override
  public int dimension() {
    return layout.size();
  }

  /** One member's whole state. */
  public double[] read(int member) {
    return read(member, new int[] {0, dimension()})[0];
  }

  @Override
  public double[][] read(int member, int[] bounds) {
    double[][] runs = new double[bounds.length - 1][];
    Arrays.setAll(runs, k -> new double[bounds[k + 1] - bounds[k]]);
    int end = bounds[runs.length];
    if (bounds[0] < end) {
      int columns = layout.mesh().columns();
      forEachRun(
          member,
          layout.cell(bounds[0]) / columns,
          layout.cell(end - 1) / columns + 1,
          (from, to, values) -> {
            for (int k = 0; k < runs.length && bounds[k] < to; k++) {
              int start = Math.max(from, bounds[k]);
              int length = Math.min(to, bounds[k + 1]) - start;
              if (length > 0) {
                System.arraycopy(values, start - from, runs[k], start - bounds[k], length);
              }
            }
          });
    }
    return runs;
  }

  /** Reads all of a member in little memory, in the file's order. */
  public Survey survey(int member) {
    List<ValueDigest> digests = fields.stream().map(field -> new ValueDigest()).toList();
    forEachBand(
        0,
        layout.mesh().rows(),
        (readers, from, to) -> {
          for (int k = 0; k < readers.size(); k++) {
            readers.get(k).addTo(digests.get(k), member, from, to);
          }
        });
    long order = fields.stream().mapToLong(FieldIndex::orderHash).reduce(0, ValueDigest::chained);
    return new Survey(
        digests.stream().mapToLong(ValueDigest::values).reduce(order, ValueDigest::chained),
        digests.stream().mapToLong(ValueDigest::gaps).reduce(order, ValueDigest::chained),
        digests.stream().mapToLong(ValueDigest::present).toArray());
  }

  /** Refuses a member that lacks a value of the state. */
  void requireComplete(int member) {
    forEachRun(member, 0, layout.mesh().rows(), (from, to, values) -> {});
  }

  private void forEachRun(int member, int fromRow, int toRow, RunVisitor visitor) {
    int columns = layout.mesh().columns();
    double[][] band = {new double[0]};
    forEachBand(
        fromRow,
        toRow,
        (readers, row, end) -> {
          int from = layout.columnStart(row * columns);
          int to = layout.columnStart(end * columns);
          band[0] = band[0].length < to - from ? new double[to - from] : band[0];
          readers.forEach(reader -> reader.read(member, row, end, band[0]));
          visitor.visit(from, to, band[0]);
        });
  }

  private void forEachBand(int fromRow, int toRow, BandVisitor visitor) {
    try (NetcdfFile file = NetcdfFile.open(location)) {
      List<FieldReader> readers =
          IntStream.range(0, fields.size())
              .mapToObj(k -> new FieldReader(file, layout, k, fields.get(k)))
              .toList();
      int step = rowsPerBand(readers);
      for (int row = fromRow, end; row < toRow; row = end) {
        end = Math.min(toRow, (row / step + 1) * step);
        visitor.visit(readers, row, end);
      }
    }
  }

  private int rowsPerBand(List<FieldReader> readers) {
    int perRow = layout.mesh().columns() * layout.levels().count();
    int chunk = readers.stream().mapToInt(FieldReader::chunkRows).max().orElseThrow();
    int rows = Math.max(1, VALUES_PER_BAND / perRow / chunk) * chunk;
    return Math.max(1, Math.min(rows, MAX_VALUES_PER_BAND / perRow / readers.size()));
  }

  /** Refuses a file whose state {@link #copy} could not change. */
  public void requireWritable() {
    try (NetcdfFile file = NetcdfFile.open(location)) {
      for (FieldIndex field : fields) {
        NetcdfVariable variable = field.variable(file);
        variable.file().storedArray(variable);
      }
    }
  }

  /**
   * Writes this file with only the state's values changed. The target appears whole or not at all.
   *
   * @param states as many members as this file has
   * @return how many values were clipped to what their packing or valid range can hold
   */
  public long copy(Location target, MemberSource states) {
    try (NetcdfFile file = NetcdfFile.open(location);
        FileCopy copy = FileCopy.of(location, target)) {
      long clipped = 0;
      for (int k = 0; k < fields.size(); k++) {
        clipped += new FieldWriter(file, layout, k, fields.get(k), states).write(copy);
      }
      copy.save();
      return clipped;
    }
  }

  /** The same with one state, which every member of the file is given. */
  public long copy(Location target, double[] state) {
    return copy(
        target,
        new MemberSlices(
            new int[] {0, state.length}, Collections.nCopies(members(), new double[][] {state})));
  }
}
