package org.spindrift.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.spindrift.settings.TextValues.quoted;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.StorageException;
import org.spindrift.io.parquet.ParquetFile;
import org.spindrift.settings.InputException;

/** The wanted columns of a Parquet file, as the cells that a text with the same data gives. */
final class ParquetCursor extends RowCursor {
  private static final long MAX_ROW_GROUP_BYTES = 1L << 31;
  private static final long JULIAN_DAY_OF_1970 = 2_440_588;

  private final Location file;
  private final ParquetFile parquet;
  private final Header header;
  private final PandasMetadata pandas;
  private final List<BiConsumer<ColumnReader, Cell>> decoders = new ArrayList<>();
  private int[] selected = {};

  ParquetCursor(Location file) {
    this.file = file;
    long length = file.length();
    try {
      parquet = new ParquetFile(file, length);
    } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError e) {
      throw damaged(e);
    }

    header =
        new Header(
            file,
            0,
            parquet.columnNames(),
            StoredUnits.all(
                parquet.columnNames(),
                ArrowUnits.units(parquet.metadata("ARROW:schema"), parquet.columnNames()),
                parquet::metadata));
    long rows = parquet.rowGroups().stream().mapToLong(BlockMetaData::getRowCount).sum();
    pandas = PandasMetadata.parse(parquet.metadata("pandas"), rows);
    cells = new Cell[header.names().size()];
    Arrays.setAll(cells, i -> new Cell());
  }

  /** Takes errors too: Parquet allocates whatever size a damaged page header states. */
  private RuntimeException damaged(Throwable cause) {
    if (cause instanceof InputException || cause instanceof StorageException) {
      return (RuntimeException) cause;
    }
    return new InputException(
        "%s is a damaged Parquet file, or packed by other than Snappy, gzip, zstd or LZ4 (%s);"
            + " write it again",
        file, quoted(String.valueOf(cause.getMessage())));
  }

  @Override
  Header header() {
    return header;
  }

  @Override
  PandasMetadata pandas() {
    return pandas;
  }

  @Override
  String format() {
    return "Parquet";
  }

  @Override
  void select(BitSet wanted, boolean countsRows) {
    try {
      selected = wanted.stream().toArray();
      List<Type> fields = wanted.stream().mapToObj(parquet.schema()::getType).toList();
      for (Type field : fields) {
        boolean isFlat = field.isPrimitive() && !field.isRepetition(Type.Repetition.REPEATED);
        BiConsumer<ColumnReader, Cell> decoder = isFlat ? decoder(field) : null;
        if (decoder == null) {
          throw header.error(
              "column %s holds neither numbers, timestamps nor text; convert it, or leave it out of"
                  + " columns",
              quoted(field.getName()));
        }
        decoders.add(decoder);
      }
      parquet.select(fields);
      checkFooter();
    } catch (RuntimeException e) {
      throw damaged(e);
    }
  }

  /** Checks the sizes that the footer states, before any page is read. */
  private void checkFooter() {
    long length = file.length();
    double rows = 0;
    for (BlockMetaData block : parquet.rowGroups()) {
      rows += block.getRowCount();
      if (rows > TableLimits.values()) {
        throw header.error("by its footer %s", TableLimits.tooManyValues());
      }
      double unpacked = 0;
      for (ColumnChunkMetaData chunk : block.getColumns()) {
        if (parquet.selected().containsPath(chunk.getPath().toArray())) {
          unpacked += chunk.getTotalUncompressedSize();
          if (block.getRowCount() < 0
              || chunk.getValueCount() != block.getRowCount()
              || chunk.getStartingPos() < 0
              || chunk.getTotalSize() < 0
              || chunk.getTotalSize() > length - chunk.getStartingPos()) {
            throw header.error(
                "the footer claims other rows or bytes than the file has; write it again");
          }
        }
      }
      if (unpacked > MAX_ROW_GROUP_BYTES) {
        throw header.error(
            "a row group unpacks to more than the limit of 2 GB; write smaller row groups");
      }
    }
  }

  @Override
  boolean next() {
    try {
      List<ColumnReader> row = parquet.nextRow();
      for (int i = 0; row != null && i < selected.length; i++) {
        ColumnReader in = row.get(i);
        if (in.getCurrentDefinitionLevel() == in.getDescriptor().getMaxDefinitionLevel()) {
          decoders.get(i).accept(in, cells[selected[i]]);
        } else {
          cells[selected[i]].set(cells[selected[i]].bytes, 0, 0);
        }
        in.consume();
      }
      line++;
      return row != null;
    } catch (IOException | RuntimeException | OutOfMemoryError | LinkageError e) {
      throw damaged(e);
    }
  }

  /** Integers become digits, since one may be a name or a date, and may not fit a double. */
  private static @Nullable BiConsumer<ColumnReader, Cell> decoder(Type field) {
    PrimitiveTypeName type = field.asPrimitiveType().getPrimitiveTypeName();
    LogicalTypeAnnotation logical = field.getLogicalTypeAnnotation();
    if (logical instanceof TimestampLogicalTypeAnnotation timestamp) {
      Cell.Type kind = timestamp.isAdjustedToUTC() ? Cell.Type.INSTANT : Cell.Type.LOCAL_TIME;
      return switch (timestamp.getUnit()) {
        case MILLIS -> (in, cell) -> cell.setTime(kind, Math.multiplyExact(in.getLong(), 1000));
        case MICROS -> (in, cell) -> cell.setTime(kind, in.getLong());
        case NANOS -> (in, cell) -> cell.setTime(kind, Math.floorDiv(in.getLong(), 1000));
      };
    }
    if (logical instanceof DateLogicalTypeAnnotation) {
      return (in, cell) ->
          cell.setTime(Cell.Type.LOCAL_TIME, Math.multiplyExact(in.getInteger(), DateParser.DAY));
    }
    if (logical instanceof TimeLogicalTypeAnnotation time) {
      return switch (time.getUnit()) {
        case MILLIS -> (in, cell) -> setTimeOfDay(cell, 1_000_000L * in.getInteger());
        case MICROS -> (in, cell) -> setTimeOfDay(cell, Math.multiplyExact(in.getLong(), 1000));
        case NANOS -> (in, cell) -> setTimeOfDay(cell, in.getLong());
      };
    }
    if (logical instanceof DecimalLogicalTypeAnnotation decimal) {
      Function<ColumnReader, BigInteger> unscaled =
          switch (type) {
            case INT32 -> in -> BigInteger.valueOf(in.getInteger());
            case INT64 -> in -> BigInteger.valueOf(in.getLong());
            default -> in -> new BigInteger(in.getBinary().getBytes());
          };
      int scale = decimal.getScale();
      return (in, cell) -> cell.setNumber(new BigDecimal(unscaled.apply(in), scale).doubleValue());
    }
    boolean isInteger = logical == null || logical instanceof IntLogicalTypeAnnotation;
    boolean isUnsigned = logical instanceof IntLogicalTypeAnnotation integer && !integer.isSigned();
    long mask = isUnsigned ? 0xFFFF_FFFFL : -1L;
    return switch (type) {
      case DOUBLE -> (in, cell) -> cell.setNumber(in.getDouble());
      // By its shortest digits, so that 0.1 and a code such as -99.9 are what they were written as.
      case FLOAT -> (in, cell) -> cell.setNumber(Double.parseDouble(Float.toString(in.getFloat())));
      case BOOLEAN -> (in, cell) -> cell.setDigits(in.getBoolean() ? 1 : 0, false);
      case INT32 -> isInteger ? (in, cell) -> cell.setDigits(in.getInteger() & mask, false) : null;
      case INT64 -> isInteger ? (in, cell) -> cell.setDigits(in.getLong(), isUnsigned) : null;
      case INT96 -> ParquetCursor::decodeInt96;
      case BINARY -> (in, cell) -> cell.set(in.getBinary().getBytes());
      case FIXED_LEN_BYTE_ARRAY -> null;
    };
  }

  private static void setTimeOfDay(Cell cell, long nanos) {
    cell.set(DateTimeFormatter.ISO_LOCAL_TIME.format(LocalTime.ofNanoOfDay(nanos)).getBytes(UTF_8));
  }

  /** The legacy timestamp of Impala and Spark: the nanosecond of the day, then the Julian day. */
  private static void decodeInt96(ColumnReader in, Cell cell) {
    ByteBuffer bytes = in.getBinary().toByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
    long nanos = bytes.getLong();
    long day = bytes.getInt() - JULIAN_DAY_OF_1970;
    cell.setTime(Cell.Type.INSTANT, Math.multiplyExact(day, DateParser.DAY) + nanos / 1000);
  }

  @Override
  public void close() {
    parquet.close();
  }
}
