package org.spindrift.io.grid;

import java.nio.ByteBuffer;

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

  /** The unsigned value of an integer that was read as signed. */
  double unsigned(double signed) {
    return signed < 0 && !isFloating() ? signed + Math.scalb(1.0, Byte.SIZE * bytes) : signed;
  }
}
