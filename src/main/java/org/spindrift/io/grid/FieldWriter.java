package org.spindrift.io.grid;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.spindrift.geometry.GridLayout;
import org.spindrift.io.files.FileCopy;
import org.spindrift.math.DivergenceException;
import org.spindrift.math.statistics.MemberSource;

/** Puts one field of new states into the parts of a stored array. */
final class FieldWriter implements StoredArray.Editor {
  private final GridLayout layout;
  private final int field;
  private final FieldIndex index;
  private final NetcdfVariable variable;
  private final ValuePacker packer;
  private final MemberSource states;

  /** Null unless the values are plain floats, which need no packer. */
  private final @Nullable FloatCodes codes;

  /** By member, the components of the rows that the last part had. The next often has them too. */
  private final Map<Integer, double[]> bands = new HashMap<>();

  private int[] bandBounds = new int[0];

  FieldWriter(
      NetcdfFile file, GridLayout layout, int field, FieldIndex index, MemberSource states) {
    this.layout = layout;
    this.field = field;
    this.index = index;
    this.states = states;
    variable = index.variable(file);
    ValuePacking packing = new ValuePacking(variable);
    packer = packing.packer();
    codes = packing.isPlainFloat() ? packing.floatCodes() : null;
  }

  /** Returns the number of values that were clipped. */
  long write(FileCopy copy) {
    int[] outerAxes =
        IntStream.of(index.members().position(), index.frames().position(), index.rows().position())
            .filter(axis -> axis >= 0)
            .toArray();
    Hyperslab slab = index.slab(0, index.members().size(), 0, index.rows().size());
    int across = index.repeats().position();
    if (IntStream.of(index.repeats().indices()).anyMatch(column -> column >= 0)) {
      slab.from()[across] = 0;
      slab.count()[across] = index.shape()[across];
    }
    variable.file().storedArray(variable).edit(copy, slab, outerAxes, this);
    return packer.clipped();
  }

  @Override
  public void edit(Hyperslab part, ByteBuffer values) {
    int[] members = index.members().offsets(part);
    int frame = index.frames().offsets(part)[0];
    int[] rows = index.rows().offsets(part);
    int[] columns = index.columns().offsets(part);
    int[] repeats = index.repeats().offsets(part);
    FieldColumns cells = new FieldColumns(layout, field, index.levels().offsets(part));
    int[] ownRows = within(rows);
    if (ownRows.length == 0) {
      return;
    }
    int start = layout.columnStart(ownRows[0] * columns.length);
    int[] bounds = {start, layout.columnStart((ownRows[ownRows.length - 1] + 1) * columns.length)};
    boolean hasSameRows = Arrays.equals(bounds, bandBounds);
    bands.keySet().removeIf(member -> !hasSameRows || members[member] < 0);
    bandBounds = bounds;
    for (int member : within(members)) {
      double[] band = bands.computeIfAbsent(member, k -> states.read(k, bounds)[0]);
      FieldColumns.Visitor putter =
          (first, count, origin, offsets, from) -> {
            for (int i = 0; i < count; i++) {
              put(values, origin + offsets[from + i], band[first - start + i]);
            }
          };
      for (int row : ownRows) {
        cells.forEach(row, members[member] + frame + rows[row], columns, putter);
        cells.forEach(row, members[member] + frame + rows[row], repeats, putter);
      }
    }
  }

  private void put(ByteBuffer values, int offset, double value) {
    int bits = Float.floatToRawIntBits((float) value);
    if (codes != null && !codes.isMissing(bits)) {
      values.putInt(offset * Float.BYTES, bits);
    } else if (Double.isFinite(value)) {
      variable.type().write(values, offset, packer.pack(value));
    } else {
      throw new DivergenceException("the state's " + variable + " is not finite");
    }
  }

  /** The indices whose offsets lie in the part. */
  private static int[] within(int[] offsets) {
    return IntStream.range(0, offsets.length).filter(i -> offsets[i] >= 0).toArray();
  }
}
