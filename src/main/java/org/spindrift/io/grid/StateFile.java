package org.spindrift.io.grid;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.spindrift.geometry.GridLayout;
import org.spindrift.io.files.FileCopy;
import org.spindrift.io.files.Location;
import org.spindrift.math.statistics.MemberRuns;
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
   * @param digest of the state's values
   * @param present for each field, how many values its variable has, in the state or not
   */
  public record Survey(long digest, long[] present) {}

  @FunctionalInterface
  private interface BandVisitor {
    /** The array begins with the components from {@code from} up to {@code to}. */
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
      forEachBand(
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

  /** Reads all of a member in little memory, and refuses it if a value is missing. */
  public Survey survey(int member) {
    long[] digest = {0};
    long[] present =
        forEachBand(
            member,
            0,
            layout.mesh().rows(),
            (from, to, values) -> digest[0] = digest(digest[0], values, to - from));
    return new Survey(digest[0], present);
  }

  /** Each step is one-to-one, so one changed value always shows. */
  private static long digest(long before, double[] values, int count) {
    long hash = before;
    for (int i = 0; i < count; i++) {
      hash =
          Long.rotateLeft(hash ^ Double.doubleToRawLongBits(values[i]), 29) * 0x9e3779b97f4a7c15L;
    }
    return hash;
  }

  private long[] forEachBand(int member, int fromRow, int toRow, BandVisitor visitor) {
    try (NetcdfFile file = NetcdfFile.open(location)) {
      FieldReader[] readers = new FieldReader[fields.size()];
      Arrays.setAll(readers, k -> new FieldReader(file, layout, k, fields.get(k)));
      int columns = layout.mesh().columns();
      int step = rowsPerBand(readers);
      long[] present = new long[readers.length];
      double[] band = new double[0];
      for (int row = fromRow, end; row < toRow; row = end) {
        end = Math.min(toRow, (row / step + 1) * step);
        int from = layout.columnStart(row * columns);
        int to = layout.columnStart(end * columns);
        band = band.length < to - from ? new double[to - from] : band;
        for (int k = 0; k < readers.length; k++) {
          present[k] += readers[k].read(member, row, end, band);
        }
        visitor.visit(from, to, band);
      }
      return present;
    }
  }

  private int rowsPerBand(FieldReader[] readers) {
    int perRow = layout.mesh().columns() * layout.levels().count();
    int chunk = Stream.of(readers).mapToInt(FieldReader::chunkRows).max().orElseThrow();
    int rows = Math.max(1, VALUES_PER_BAND / perRow / chunk) * chunk;
    return Math.max(1, Math.min(rows, MAX_VALUES_PER_BAND / perRow / readers.length));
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
        new MemberRuns(
            new int[] {0, state.length}, Collections.nCopies(members(), new double[][] {state})));
  }
}
