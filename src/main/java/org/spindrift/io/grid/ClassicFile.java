package org.spindrift.io.grid;

import java.io.BufferedInputStream;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.spindrift.io.files.SeekableFile;
import org.spindrift.io.grid.NetcdfVariable.NetcdfAttribute;
import org.spindrift.settings.InputException;
import org.spindrift.settings.TextValues;

/**
 * A NetCDF-3 file, which no library that we ship can read. Version 1 is the classic format, version
 * 2 widens offsets to 64 bits, and version 5 widens counts too. Each record holds one slice of
 * every record variable in turn. No count in the header is trusted beyond the bytes that are left.
 */
final class ClassicFile extends NetcdfFile {
  static final int DIMENSION_TAG = 10;
  static final int VARIABLE_TAG = 11;
  static final int ATTRIBUTE_TAG = 12;

  private static final int SHORT_RECORD_BYTES = 1024;
  private static final int RECORDS_PER_READ = 1024;

  /** Where a variable begins, and the size of all of it or of one record. */
  private record Storage(long begin, boolean isRecord, double sliceBytes) {}

  private final Map<String, Storage> storage = new LinkedHashMap<>();
  private final long recordBytes;
  private final InputStream header;
  private final long end;
  private final int version;
  private long position;

  ClassicFile(SeekableFile bytes) {
    super(bytes);
    header = new BufferedInputStream(Channels.newInputStream(bytes));
    end = Math.min(bytes.size(), GridLimits.MAX_HEADER_BYTES);
    version = readBytes(4).get(3);
    require(version == 1 || version == 2 || version == 5, "an unknown version");
    long records = readCount();
    require(records >= -1, "a negative number of records");
    List<String> names = new ArrayList<>();
    List<Integer> lengths = new ArrayList<>();
    for (int i = readListSize(DIMENSION_TAG); i > 0; i--) {
      names.add(readName());
      long length = readCount();
      require(length >= 0 && length <= Integer.MAX_VALUE, "a dimension of impossible length");
      lengths.add((int) length);
    }
    require(Set.copyOf(names).size() == names.size(), "two dimensions of one name");
    globalAttributes.putAll(readAttributes());
    for (int i = readListSize(VARIABLE_TAG); i > 0; i--) {
      readVariable(names, lengths);
    }
    require(
        storage.values().stream().allMatch(each -> each.begin >= position),
        "data that lie within it");
    List<Storage> slices = storage.values().stream().filter(Storage::isRecord).toList();
    // A lone record variable is not padded.
    int unit = slices.size() == 1 ? 1 : 4;
    recordBytes =
        (long) slices.stream().mapToDouble(each -> unit * Math.ceil(each.sliceBytes / unit)).sum();
    // A file that was written as a stream does not state its number of records.
    if (records < 0 && !slices.isEmpty()) {
      records = Math.max(0, bytes.size() - slices.get(0).begin) / recordBytes;
    }
    for (NetcdfVariable variable : variables) {
      setRecords(variable, records);
    }
  }

  private void setRecords(NetcdfVariable variable, long records) {
    Storage stored = Objects.requireNonNull(storage.get(variable.name()));
    double slices = stored.isRecord ? (double) records : 1;
    double last = (double) stored.begin + (slices - 1) * (double) recordBytes + stored.sliceBytes;
    if (slices > 0 && (last > (double) bytes.size() || slices > Integer.MAX_VALUE)) {
      throw error(
          "its header promises %,.0f bytes for the end of %s, but it has %,d; it is cut short or"
              + " damaged, so copy it again",
          last, variable, bytes.size());
    }
    if (stored.isRecord) {
      variable.shape()[0] = (int) records;
    }
  }

  @Override
  void read(NetcdfVariable variable, Hyperslab slab, double[] into) {
    Storage stored = Objects.requireNonNull(storage.get(variable.name()));
    if (stored.isRecord && recordBytes <= SHORT_RECORD_BYTES) {
      readShortRecords(variable, stored, slab, into);
      return;
    }
    Hyperslab slice = Hyperslab.whole(variable.shape().clone());
    int first = stored.isRecord ? slab.from()[0] : 0;
    for (int record = first; record < first + (stored.isRecord ? slab.count()[0] : 1); record++) {
      if (stored.isRecord) {
        slice.from()[0] = record;
        slice.count()[0] = 1;
      }
      long begin = stored.begin + record * recordBytes;
      slab.forEachRun(slice, copier(begin, ByteOrder.BIG_ENDIAN, variable.type(), into));
    }
  }

  @Override
  Optional<ContiguousArray> contiguous(NetcdfVariable variable) {
    Storage stored = Objects.requireNonNull(storage.get(variable.name()));
    return Optional.of(
        new ContiguousArray(
            variable, stored.begin, stored.isRecord ? recordBytes : 0, ByteOrder.BIG_ENDIAN));
  }

  /** A series has a few bytes in each record, so one read takes many records. */
  private void readShortRecords(
      NetcdfVariable variable, Storage stored, Hyperslab slab, double[] into) {
    NetcdfType type = variable.type();
    long inRecord = (long) stored.sliceBytes / type.bytes;
    Hyperslab block = Hyperslab.whole(variable.shape().clone());
    int end = slab.from()[0] + slab.count()[0];
    for (int first = slab.from()[0]; first < end; first += block.count()[0]) {
      block.from()[0] = first;
      block.count()[0] = Math.min(RECORDS_PER_READ, end - first);
      int length = (int) ((block.count()[0] - 1) * recordBytes + inRecord * type.bytes);
      ByteBuffer records = bytes.read(stored.begin + first * recordBytes, length);
      slab.forEachRun(
          block,
          (source, target, count) -> {
            for (int i = 0; i < count; i++) {
              long at =
                  (source + i) / inRecord * recordBytes + (source + i) % inRecord * type.bytes;
              type.read(records.position((int) at), into, target + i, 1);
            }
          });
    }
  }

  private void readVariable(List<String> dimensionNames, List<Integer> lengths) {
    String name = readName();
    long rank = readCount();
    require(rank >= 0 && rank <= GridLimits.MAX_DIMENSIONS, "a variable of too many dimensions");
    List<String> dimensions = new ArrayList<>();
    int[] shape = new int[(int) rank];
    double values = 1;
    for (int d = 0; d < rank; d++) {
      long id = readCount();
      require(id >= 0 && id < lengths.size(), "a variable of an unknown dimension");
      dimensions.add(dimensionNames.get((int) id));
      shape[d] = lengths.get((int) id);
      require(d == 0 || shape[d] > 0, "a record dimension that is not the first");
      values *= Math.max(1, shape[d]);
    }
    Map<String, NetcdfAttribute> attributes = readAttributes();
    NetcdfType type = readType();
    // The stated size overflows in large variables, and follows from the shape anyway.
    readCount();
    long begin = version == 1 ? readBytes(4).getInt() & 0xFFFF_FFFFL : readBytes(8).getLong();
    variables.add(new NetcdfVariable(this, name, dimensions, shape, type, attributes));
    if (storage.put(name, new Storage(begin, rank > 0 && shape[0] == 0, values * type.bytes))
        != null) {
      throw error(
          "it has two variables called %s; it is damaged, so copy it again",
          TextValues.quoted(name));
    }
  }

  private Map<String, NetcdfAttribute> readAttributes() {
    Map<String, NetcdfAttribute> all = new HashMap<>();
    for (int i = readListSize(ATTRIBUTE_TAG); i > 0; i--) {
      String name = readName();
      NetcdfType type = readType();
      int count = readLength();
      ByteBuffer content = readBytes(padded((long) count * type.bytes));
      all.put(name, NetcdfAttribute.read(type, content, count));
    }
    return all;
  }

  private NetcdfType readType() {
    int code = readBytes(4).getInt();
    require(code >= NetcdfType.BYTE.code && code <= NetcdfType.ULONG.code, "an unknown type");
    return Stream.of(NetcdfType.values()).filter(each -> each.code == code).findAny().orElseThrow();
  }

  private int readListSize(int tag) {
    int found = readBytes(4).getInt();
    int count = readLength();
    require(found == tag || (found == 0 && count == 0), "a list of an unknown kind");
    require(count <= GridLimits.MAX_VARIABLES, "a list of more than 100,000 entries");
    return count;
  }

  private String readName() {
    int length = readLength();
    return new String(readBytes(padded(length)).array(), 0, length, StandardCharsets.UTF_8);
  }

  private int readLength() {
    long count = readCount();
    require(count >= 0 && count <= end, "a count larger than the file, or than 64 MB");
    return (int) count;
  }

  private long readCount() {
    return version == 5 ? readBytes(8).getLong() : readBytes(4).getInt();
  }

  static long padded(long bytes) {
    return (bytes + 3) & ~3L;
  }

  private ByteBuffer readBytes(long length) {
    require(length <= end - position, "no end within the file, or within 64 MB");
    position += length;
    return ByteBuffer.wrap(bytes.file.attempt("read", () -> header.readNBytes((int) length)));
  }

  private void require(boolean condition, String problem) {
    if (!condition) {
      throw new InputException(
          "%s is damaged: near byte %d, its header has %s; copy it again",
          bytes.file, position, problem);
    }
  }
}
