package org.spindrift.io.grid;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Where one field of a state lies in a variable of a file.
 *
 * @param frames the one index of time that holds the state
 * @param levels for each of the layout's levels
 * @param repeats for each column, the one that repeats it after a full turn, or -1
 */
record FieldIndex(
    String name,
    int[] shape,
    Axis members,
    Axis frames,
    Axis levels,
    Axis rows,
    Axis columns,
    Axis repeats)
    implements Serializable {

  /**
   * A dimension of the variable.
   *
   * @param position among its dimensions; -1 if it has no such dimension
   * @param indices the file's index for each of the state's, or -1
   */
  record Axis(int position, int[] indices) implements Serializable {
    static Axis of(NetcdfVariable variable, IndexSelection selection) {
      return new Axis(variable.axis(selection.dimension()), selection.indices());
    }

    int size() {
      return indices.length;
    }

    /** Narrows a slab to the file's indices for a range of the state's. */
    void narrow(Hyperslab slab, int from, int to) {
      if (position >= 0) {
        int min = Integer.MAX_VALUE;
        int max = -1;
        for (int i = from; i < to; i++) {
          min = indices[i] < 0 ? min : Math.min(min, indices[i]);
          max = Math.max(max, indices[i]);
        }
        slab.from()[position] = min;
        slab.count()[position] = max - min + 1;
      }
    }

    /** For each of the state's indices, its share of an offset in a slab; -1 outside the slab. */
    int[] offsets(Hyperslab slab) {
      int from = position < 0 ? 0 : slab.from()[position];
      int count = position < 0 ? 1 : slab.count()[position];
      int stride = slab.stride(position);
      int[] offsets = new int[indices.length];
      for (int i = 0; i < offsets.length; i++) {
        int index = indices[i] - from;
        offsets[i] = index < 0 || index >= count ? -1 : index * stride;
      }
      return offsets;
    }

    /** The other one if it is equal, so that the files of an ensemble share their indices. */
    Axis sharedWith(Axis other) {
      return position == other.position && Arrays.equals(indices, other.indices) ? other : this;
    }
  }

  FieldIndex sharedWith(FieldIndex other) {
    return new FieldIndex(
        name,
        shape,
        members,
        frames,
        levels.sharedWith(other.levels),
        rows.sharedWith(other.rows),
        columns.sharedWith(other.columns),
        repeats.sharedWith(other.repeats));
  }

  /** Of the order in which the grid is stored. */
  int orderHash() {
    return Stream.of(levels, rows, columns)
        .map(axis -> List.of(axis.position, Arrays.hashCode(axis.indices)))
        .toList()
        .hashCode();
  }

  /** The variable, in the file that this index was made of. */
  NetcdfVariable variable(NetcdfFile file) {
    NetcdfVariable variable = Gathering.expand(file.variable(name));
    if (!Arrays.equals(variable.shape(), shape)) {
      throw file.error("it changed while it was read; wait until it is written");
    }
    return variable;
  }

  /** The smallest slab with a range of the members and a range of the mesh's rows. */
  Hyperslab slab(int fromMember, int toMember, int fromRow, int toRow) {
    Hyperslab slab = Hyperslab.whole(shape.clone());
    members.narrow(slab, fromMember, toMember);
    frames.narrow(slab, 0, 1);
    levels.narrow(slab, 0, levels.size());
    rows.narrow(slab, fromRow, toRow);
    columns.narrow(slab, 0, columns.size());
    return slab;
  }
}
