package org.spindrift.io.table;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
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

/**
 * Converts the values of one Parquet column into the cells that a text with the same data gives.
 */
final class ParquetColumn {
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;

  private final Cell cell;
  private final Consumer<ColumnReader> decoder;
  private final byte[] digits = new byte[20];
  private final int presentLevel;

  ParquetColumn(Type field, Cell cell, Header header) {
    this.cell = cell;
    boolean isFlat = field.isPrimitive() && !field.isRepetition(Type.Repetition.REPEATED);
    Consumer<ColumnReader> found = isFlat ? decoder(field) : null;
    if (found == null) {
      throw header.error(
          "column %s holds neither numbers, timestamps nor text; convert it, or leave it out of"
              + " columns",
          TextValues.quoted(field.getName()));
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

  private @Nullable Consumer<ColumnReader> decoder(Type field) {
    PrimitiveTypeName type = field.asPrimitiveType().getPrimitiveTypeName();
    LogicalTypeAnnotation logicalType = field.getLogicalTypeAnnotation();
    if (logicalType instanceof TimestampLogicalTypeAnnotation timestamp) {
      Cell.Type kind = timestamp.isAdjustedToUTC() ? Cell.Type.INSTANT : Cell.Type.LOCAL_TIME;
      return switch (timestamp.getUnit()) {
        case MILLIS -> in -> time(kind, Math.multiplyExact(in.getLong(), 1000));
        case MICROS -> in -> time(kind, in.getLong());
        case NANOS -> in -> time(kind, Math.floorDiv(in.getLong(), 1000));
      };
    }
    if (logicalType instanceof DateLogicalTypeAnnotation) {
      return in -> time(Cell.Type.LOCAL_TIME, Math.multiplyExact(in.getInteger(), DateParser.DAY));
    }
    if (logicalType instanceof DecimalLogicalTypeAnnotation decimal) {
      int scale = decimal.getScale();
      return switch (type) {
        case INT32 -> in -> number(BigDecimal.valueOf(in.getInteger(), scale).doubleValue());
        case INT64 -> in -> number(BigDecimal.valueOf(in.getLong(), scale).doubleValue());
        default ->
            in ->
                number(
                    new BigDecimal(new BigInteger(in.getBinary().getBytes()), scale).doubleValue());
      };
    }
    boolean isInteger = logicalType == null || logicalType instanceof IntLogicalTypeAnnotation;
    boolean isUnsigned =
        logicalType instanceof IntLogicalTypeAnnotation integer && !integer.isSigned();
    long mask = isUnsigned ? 0xFFFF_FFFFL : -1L;
    return switch (type) {
      case DOUBLE -> in -> number(in.getDouble());
      // By its shortest digits, so that 0.1 and a code such as -99.9 are what they were written as.
      case FLOAT -> in -> number(Double.parseDouble(Float.toString(in.getFloat())));
      case BOOLEAN -> in -> integer(in.getBoolean() ? 1 : 0, false);
      case INT32 -> isInteger ? in -> integer(in.getInteger() & mask, false) : null;
      case INT64 -> isInteger ? in -> integer(in.getLong(), isUnsigned) : null;
      case INT96 -> this::int96Time;
      case BINARY -> in -> cell.set(in.getBinary().getBytes());
      case FIXED_LEN_BYTE_ARRAY -> null;
    };
  }

  /** The legacy timestamp of Impala and Spark: the nanosecond of the day, then the Julian day. */
  private void int96Time(ColumnReader in) {
    ByteBuffer bytes = in.getBinary().toByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
    long nanos = bytes.getLong();
    long day = bytes.getInt() - JULIAN_DAY_OF_1970;
    time(Cell.Type.INSTANT, Math.multiplyExact(day, DateParser.DAY) + nanos / 1000);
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

  /**
   * Sets the cell to the digits, since an integer may be a name or a date, and may not fit a
   * double.
   */
  private void integer(long value, boolean isUnsigned) {
    if (value < 0 && isUnsigned) {
      cell.set(Long.toUnsignedString(value).getBytes(StandardCharsets.UTF_8));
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
