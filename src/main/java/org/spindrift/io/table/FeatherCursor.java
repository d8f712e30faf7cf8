package org.spindrift.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.spindrift.settings.TextValues.quoted;

import java.io.IOException;
import java.math.BigDecimal;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.function.ObjLongConsumer;
import org.apache.arrow.compression.CommonsCompressionFactory;
import org.apache.arrow.flatbuf.RecordBatch;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.OutOfMemoryException;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.BaseFixedWidthVector;
import org.apache.arrow.vector.BaseIntVector;
import org.apache.arrow.vector.BitVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.Float4Vector;
import org.apache.arrow.vector.FloatingPointVector;
import org.apache.arrow.vector.VariableWidthFieldVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowFileReader;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.ipc.ArrowStreamReader;
import org.apache.arrow.vector.ipc.ReadChannel;
import org.apache.arrow.vector.ipc.message.ArrowBlock;
import org.apache.arrow.vector.ipc.message.MessageSerializer;
import org.apache.arrow.vector.types.DateUnit;
import org.apache.arrow.vector.types.TimeUnit;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.DictionaryEncoding;
import org.apache.arrow.vector.types.pojo.Field;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.SeekableFile;
import org.spindrift.io.files.StorageException;
import org.spindrift.settings.InputException;

/** The wanted columns of an Arrow IPC file or stream, as the cells that Parquet gives. */
final class FeatherCursor extends RowCursor {
  private static final long MAX_BATCH_BYTES = 1L << 31;

  private final Location file;
  private final BufferAllocator memory;
  private final ArrowReader reader;
  private final VectorSchemaRoot batch;
  private final Header header;
  private final PandasMetadata pandas;
  private int[] selected = {};
  private List<ObjIntConsumer<Cell>> decoders = List.of();
  private int rowInBatch;

  private FeatherCursor(SeekableFile bytes, boolean isStream) throws IOException {
    file = bytes.file;
    memory = new RootAllocator(Math.min(MAX_BATCH_BYTES, TableLimits.unpackedBytes(bytes.size())));
    reader =
        isStream
            ? new ArrowStreamReader(bytes, memory, CommonsCompressionFactory.INSTANCE)
            : new ArrowFileReader(bytes, memory, CommonsCompressionFactory.INSTANCE);
    batch = reader.getVectorSchemaRoot();
    List<String> names = batch.getSchema().getFields().stream().map(Field::getName).toList();
    List<String> units =
        batch.getSchema().getFields().stream()
            .map(field -> StoredUnits.ofColumn(field.getMetadata()::get))
            .toList();
    header =
        new Header(
            file,
            0,
            names,
            StoredUnits.all(names, units, batch.getSchema().getCustomMetadata()::get));
    long rows = reader instanceof ArrowFileReader whole ? countRows(whole, bytes) : -1;
    pandas = PandasMetadata.parse(batch.getSchema().getCustomMetadata().get("pandas"), rows);
    cells = new Cell[names.size()];
    Arrays.setAll(cells, i -> new Cell());
  }

  /** From the headers of the batches, which are not unpacked. */
  private static long countRows(ArrowFileReader reader, SeekableFile bytes) throws IOException {
    long rows = 0;
    for (ArrowBlock block : reader.getRecordBlocks()) {
      ReadChannel in = new ReadChannel(bytes.position(block.getOffset()));
      RecordBatch batch = new RecordBatch();
      MessageSerializer.readMessage(in).getMessage().header(batch);
      rows += batch.length();
    }
    return rows;
  }

  static RowCursor open(Location file, boolean isStream) {
    SeekableFile bytes = new SeekableFile(file);
    try {
      return new FeatherCursor(bytes, isStream);
    } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError e) {
      bytes.close();
      throw failure(file, e);
    }
  }

  private static RuntimeException failure(Location file, Throwable cause) {
    if (cause instanceof InputException || cause instanceof StorageException) {
      return (RuntimeException) cause;
    }
    if (cause instanceof OutOfMemoryException) {
      return new InputException(
          "%s has a batch of rows that unpacks to more than the limit of 2 GB, or of 250 times the"
              + " file's size; write it in smaller batches, or without compression",
          file);
    }
    return new InputException(
        "%s is a damaged Feather file (%s); write it again",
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
    return "Feather";
  }

  @Override
  void select(BitSet columns, boolean countsRows) {
    selected = columns.stream().toArray();
  }

  @Override
  boolean next() {
    try {
      while (rowInBatch >= batch.getRowCount()) {
        if (!reader.loadNextBatch()) {
          return false;
        }
        rowInBatch = 0;
        decoders = Arrays.stream(selected).mapToObj(i -> decoder(batch.getVector(i), i)).toList();
      }
      for (int i = 0; i < selected.length; i++) {
        decoders.get(i).accept(cells[selected[i]], rowInBatch);
      }
      rowInBatch++;
      line++;
      return true;
    } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError e) {
      throw failure(file, e);
    }
  }

  private ObjIntConsumer<Cell> decoder(FieldVector vector, int column) {
    DictionaryEncoding encoding = vector.getField().getDictionary();
    ObjIntConsumer<Cell> present;
    if (encoding != null && vector instanceof BaseIntVector codes) {
      ObjIntConsumer<Cell> entries = decoder(reader.lookup(encoding.getId()).getVector(), column);
      present = (cell, row) -> entries.accept(cell, Math.toIntExact(codes.getValueAsLong(row)));
    } else {
      present = plainDecoder(vector, column);
    }
    return (cell, row) -> {
      if (vector.isNull(row)) {
        cell.set(cell.bytes, 0, 0);
      } else {
        present.accept(cell, row);
      }
    };
  }

  private ObjIntConsumer<Cell> plainDecoder(FieldVector vector, int column) {
    ArrowType type = vector.getField().getType();
    if (vector instanceof BaseIntVector integers) {
      boolean isUnsigned = !((ArrowType.Int) type).getIsSigned();
      return (cell, row) -> cell.setDigits(integers.getValueAsLong(row), isUnsigned);
    }
    if (vector instanceof Float4Vector floats) {
      return (cell, row) -> cell.setNumber(Double.parseDouble(Float.toString(floats.get(row))));
    }
    if (vector instanceof FloatingPointVector numbers) {
      return (cell, row) -> cell.setNumber(numbers.getValueAsDouble(row));
    }
    if (vector instanceof VariableWidthFieldVector texts) {
      return (cell, row) -> cell.set(texts.get(row));
    }
    if (vector instanceof BitVector bits) {
      return (cell, row) -> cell.setDigits(bits.get(row), false);
    }
    if (type instanceof ArrowType.Decimal || type instanceof ArrowType.Null) {
      return (cell, row) -> cell.setNumber(((BigDecimal) vector.getObject(row)).doubleValue());
    }
    ObjLongConsumer<Cell> time = timeDecoder(type, column);
    return ((BaseFixedWidthVector) vector).getTypeWidth() == Long.BYTES
        ? (cell, row) -> time.accept(cell, vector.getDataBuffer().getLong(8L * row))
        : (cell, row) -> time.accept(cell, vector.getDataBuffer().getInt(4L * row));
  }

  private ObjLongConsumer<Cell> timeDecoder(ArrowType type, int column) {
    if (type instanceof ArrowType.Timestamp stamp) {
      boolean isLocal = stamp.getTimezone() == null || stamp.getTimezone().isEmpty();
      Cell.Type kind = isLocal ? Cell.Type.LOCAL_TIME : Cell.Type.INSTANT;
      return (cell, count) -> cell.setTime(kind, micros(count, stamp.getUnit()));
    }
    if (type instanceof ArrowType.Date date) {
      long unit = date.getUnit() == DateUnit.DAY ? DateParser.DAY : 1000;
      return (cell, count) -> cell.setTime(Cell.Type.LOCAL_TIME, Math.multiplyExact(count, unit));
    }
    if (type instanceof ArrowType.Duration span) {
      // As pandas prints it.
      return (cell, count) -> {
        long micros = micros(count, span.getUnit());
        String days = Math.floorDiv(micros, DateParser.DAY) + " days ";
        cell.set((days + clock(Math.floorMod(micros, DateParser.DAY))).getBytes(UTF_8));
      };
    }
    if (type instanceof ArrowType.Time time) {
      return (cell, count) -> cell.set(clock(micros(count, time.getUnit())).getBytes(UTF_8));
    }
    throw header.error(
        "column %s holds neither numbers, timestamps nor text; convert it, or leave it out of"
            + " columns",
        quoted(header.names().get(column)));
  }

  private static String clock(long micros) {
    return DateTimeFormatter.ISO_LOCAL_TIME.format(LocalTime.ofNanoOfDay(1000 * micros));
  }

  private static long micros(long count, TimeUnit unit) {
    return switch (unit) {
      case SECOND -> Math.multiplyExact(count, DateParser.SECOND);
      case MILLISECOND -> Math.multiplyExact(count, 1000);
      case MICROSECOND -> count;
      case NANOSECOND -> Math.floorDiv(count, 1000);
    };
  }

  @Override
  public void close() {
    // After a failure Arrow may not have freed all, and then it throws here, second to that
    // failure.
    try (memory) {
      file.perform("read", reader::close);
    }
  }
}
