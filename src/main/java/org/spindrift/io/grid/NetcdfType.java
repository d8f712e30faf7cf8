package org.spindrift.io.grid;

import java.nio.ByteBuffer;
import java.nio.FloatBuffer;

/** NetCDF's external data types, with their codes in the classic format. */
enum NetcdfType {
  BYTE(1, 1, Double.NaN),
  CHAR(2, 1, Double.NaN),
  SHORT(3, 2, -32767),
  INT(4, 4, -2147483647),
  FLOAT(5, 4, 9.969209968386869e36),
  DOUBLE(6, 8, 9.969209968386869e36),
  UBYTE(7, 1, Double.NaN),
  USHORT(8, 2, 65535),
  UINT(9, 4, 4294967295.0),
  LONG(10, 8, -0x1p63),
  ULONG(11, 8, 0x1p64);

  private static final int LEAST_BULK_COUNT = 32;
  private static final int FLOATS_PER_COPY = 1024;

  final int code;
  final int bytes;

  /** The value of unwritten cells. Bytes have none here, since theirs may well be data. */
  final double defaultFill;

  NetcdfType(int code, int bytes, double defaultFill) {
    this.code = code;
    this.bytes = bytes;
    this.defaultFill = defaultFill;
  }

  static NetcdfType ofInteger(int bytes, boolean isSigned) {
    return switch (bytes) {
      case 1 -> isSigned ? BYTE : UBYTE;
      case 2 -> isSigned ? SHORT : USHORT;
      case 4 -> isSigned ? INT : UINT;
      case 8 -> isSigned ? LONG : ULONG;
      default -> CHAR;
    };
  }

  boolean isFloating() {
    return this == FLOAT || this == DOUBLE;
  }

  /** Reads the next {@code count} values into the array. */
  void read(ByteBuffer from, double[] into, int start, int count) {
    if (isFloating() && count >= LEAST_BULK_COUNT) {
      readInBulk(from, into, start, count);
      return;
    }
    for (int i = start; i < start + count; i++) {
      into[i] =
          switch (this) {
            case BYTE, CHAR -> from.get();
            case UBYTE -> Byte.toUnsignedInt(from.get());
            case SHORT -> from.getShort();
            case USHORT -> Short.toUnsignedInt(from.getShort());
            case INT -> from.getInt();
            case UINT -> (double) Integer.toUnsignedLong(from.getInt());
            case LONG -> (double) from.getLong();
            case ULONG -> unsigned((double) from.getLong());
            case FLOAT -> from.getFloat();
            case DOUBLE -> from.getDouble();
          };
    }
  }

  private void readInBulk(ByteBuffer from, double[] into, int start, int count) {
    if (this == DOUBLE) {
      from.asDoubleBuffer().get(into, start, count);
    } else {
      FloatBuffer source = from.asFloatBuffer();
      float[] floats = new float[Math.min(count, FLOATS_PER_COPY)];
      for (int done = 0; done < count; done += floats.length) {
        int length = Math.min(floats.length, count - done);
        source.get(floats, 0, length);
        widen(floats, into, start + done, length);
      }
    }
    from.position(from.position() + count * bytes);
  }

  private static void widen(float[] floats, double[] into, int start, int count) {
    for (int i = 0; i < count; i++) {
      into[start + i] = floats[i];
    }
  }

  /** Stores a number that the type can hold, as signed or as unsigned, at an index of values. */
  void write(ByteBuffer into, int index, double value) {
    if (this == FLOAT) {
      into.putFloat(index * Float.BYTES, (float) value);
    } else if (this == DOUBLE) {
      into.putDouble(index * Double.BYTES, value);
    } else {
      writeInteger(into, index * bytes, (long) (value < 0x1p63 ? value : value - 0x1p64));
    }
  }

  private void writeInteger(ByteBuffer into, int position, long value) {
    switch (bytes) {
      case 1 -> into.put(position, (byte) value);
      case 2 -> into.putShort(position, (short) value);
      case 4 -> into.putInt(position, (int) value);
      default -> into.putLong(position, value);
    }
  }

  /** The unsigned value of an integer that was read as signed. */
  double unsigned(double signed) {
    return signed < 0 && !isFloating() ? signed + Math.scalb(1.0, Byte.SIZE * bytes) : signed;
  }
}
