package org.spindrift.io.table;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Consumer;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;
import org.spindrift.settings.TextValues;

/** Puts the values of one Parquet column into a cell, as a text with the same data would. */
final class ParquetColumn {
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;

  private final Cell cell;
  private final Consumer<ColumnReader> decoder;
  private final byte[] digits = new byte[20];
  private final int presentLevel;

  ParquetColumn(Type field, Cell cell, Header header) {
    this.cell = cell;
    Consumer<ColumnReader> found =
        field.isPrimitive() && !field.isRepetition(Type.Repetition.REPEATED)
            ? decoder(
                field.asPrimitiveType().getPrimitiveTypeName(), field.getLogicalTypeAnnotation())
            : null;
    if (found == null) {
      throw header.error(
          "column %s holds neither numbers, timestamps nor text; convert it, or leave it out of columns"
              .formatted(TextValues.quoted(field.getName())));
    }
    decoder = found;
    presentLevel = field.isRepetition(Type.Repetition.REQUIRED) ? 0 : 1;
  }

  void readNext(ColumnReader values) {
    if (values.getCurrentDefinitionLevel() == presentLevel) {
      decoder.accept(values);
    } else {
      cell.set(digits, 0, 0);
    }
    values.consume();
  }

  private @Nullable Consumer<ColumnReader> decoder(
      PrimitiveTypeName type, @Nullable LogicalTypeAnnotation meaning) {
    if (meaning instanceof TimestampLogicalTypeAnnotation stamp) {
      Cell.Type kind = stamp.isAdjustedToUTC() ? Cell.Type.INSTANT : Cell.Type.LOCAL_TIME;
      return switch (stamp.getUnit()) {
        case MILLIS -> in -> time(kind, Math.multiplyExact(in.getLong(), 1000));
        case MICROS -> in -> time(kind, in.getLong());
        case NANOS -> in -> time(kind, Math.floorDiv(in.getLong(), 1000));
      };
    }
    if (meaning instanceof DateLogicalTypeAnnotation) {
      return in -> time(Cell.Type.LOCAL_TIME, Math.multiplyExact(in.getInteger(), DateParser.DAY));
    }
    if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
      return in ->
          number(
              new BigDecimal(
                      switch (type) {
                        case INT32 -> BigInteger.valueOf(in.getInteger());
                        case INT64 -> BigInteger.valueOf(in.getLong());
                        default -> new BigInteger(in.getBinary().getBytes());
                      },
                      decimal.getScale())
                  .doubleValue());
    }
    boolean isWhole = meaning == null || meaning instanceof IntLogicalTypeAnnotation;
    boolean isUnsigned = meaning instanceof IntLogicalTypeAnnotation whole && !whole.isSigned();
    return switch (type) {
      case DOUBLE -> in -> number(in.getDouble());
      // By its shortest digits, so that 0.1 and a code such as -99.9 are what they were written as.
      case FLOAT -> in -> number(Double.parseDouble(Float.toString(in.getFloat())));
      case BOOLEAN -> in -> whole(in.getBoolean() ? 1 : 0, false);
      case INT32 ->
          isWhole
              ? in ->
                  whole(
                      isUnsigned ? Integer.toUnsignedLong(in.getInteger()) : in.getInteger(), false)
              : null;
      case INT64 -> isWhole ? in -> whole(in.getLong(), isUnsigned) : null;
      case INT96 ->
          in -> {
            ByteBuffer stamp = in.getBinary().toByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
            long nanos = stamp.getLong();
            time(
                Cell.Type.INSTANT,
                Math.multiplyExact(stamp.getInt() - JULIAN_DAY_OF_1970, DateParser.DAY)
                    + nanos / 1000);
          };
      case BINARY ->
          in -> {
            byte[] bytes = in.getBinary().getBytes();
            cell.set(bytes, 0, bytes.length);
          };
      case FIXED_LEN_BYTE_ARRAY -> null;
    };
  }

  private void time(Cell.Type type, long micros) {
    if (micros < -Long.MAX_VALUE / 4 || micros > Long.MAX_VALUE / 4) {
      throw new ArithmeticException("a timestamp is out of range");
    }
    cell.type = type;
    cell.micros = micros;
  }

  private void number(double number) {
    cell.type = Cell.Type.NUMBER;
    cell.number = number;
  }

  /** As digits, since it may be a name or a date, and may not fit a double. */
  private void whole(long value, boolean isUnsigned) {
    if (value < 0 && isUnsigned) {
      cell.set(Long.toUnsignedString(value));
      return;
    }
    int at = digits.length;
    long rest = value;
    do {
      digits[--at] = (byte) ('0' + Math.abs(rest % 10));
      rest /= 10;
    } while (rest != 0);
    if (value < 0) {
      digits[--at] = '-';
    }
    cell.set(digits, at, digits.length);
  }
}
