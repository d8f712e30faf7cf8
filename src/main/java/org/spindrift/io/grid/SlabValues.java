package org.spindrift.io.grid;

/** The values of a slab of one variable, in the file's order. Its memory serves slab after slab. */
interface SlabValues {
  static SlabValues of(NetcdfVariable variable) {
    ValuePacking packing = new ValuePacking(variable);
    ContiguousArray array = variable.file().contiguous(variable).orElse(null);
    return array != null && packing.isPlainFloat()
        ? new Floats(array, packing.floatCodes())
        : new Unpacked(variable, packing);
  }

  void load(Hyperslab slab, int size);

  /**
   * Copies as a {@link FieldColumns.Visitor} is told. Returns how many it copied before a missing
   * one.
   */
  int copy(double[] into, int first, int count, int origin, int[] offsets, int from);

  /** Gives some values as {@link ValueDigest#add} takes them. */
  void describe(int from, int count, int[] words, int[] missing);

  /** Any variable. */
  final class Unpacked implements SlabValues {
    private final NetcdfVariable variable;
    private final ValuePacking packing;
    private double[] values = new double[0];

    Unpacked(NetcdfVariable variable, ValuePacking packing) {
      this.variable = variable;
      this.packing = packing;
    }

    @Override
    public void load(Hyperslab slab, int size) {
      values = values.length == size ? values : new double[size];
      variable.file().read(variable, slab, values);
    }

    @Override
    public int copy(double[] into, int first, int count, int origin, int[] offsets, int from) {
      for (int i = 0; i < count; i++) {
        double value = packing.unpack(values[origin + offsets[from + i]]);
        if (Double.isNaN(value)) {
          return i;
        }
        into[first + i] = value;
      }
      return count;
    }

    @Override
    public void describe(int from, int count, int[] words, int[] missing) {
      for (int i = 0; i < count; i++) {
        double value = packing.unpack(values[from + i]);
        words[i] = Double.hashCode(value);
        missing[i] = Double.isNaN(value) ? 1 : 0;
      }
    }
  }

  /** Floats without packing, as most models write them. Their bits compare faster than they do. */
  final class Floats implements SlabValues {
    private final ContiguousArray array;
    private final FloatCodes codes;
    private int[] bits = new int[0];

    Floats(ContiguousArray array, FloatCodes codes) {
      this.array = array;
      this.codes = codes;
    }

    @Override
    public void load(Hyperslab slab, int size) {
      bits = bits.length >= size ? bits : new int[size];
      array.read(slab, bits);
    }

    @Override
    public int copy(double[] into, int first, int count, int origin, int[] offsets, int from) {
      for (int i = 0; i < count; i++) {
        int value = bits[origin + offsets[from + i]];
        if (codes.isMissing(value)) {
          return i;
        }
        into[first + i] = Float.intBitsToFloat(value);
      }
      return count;
    }

    @Override
    public void describe(int from, int count, int[] words, int[] missing) {
      System.arraycopy(bits, from, words, 0, count);
      codes.flag(words, missing, count);
    }
  }
}
