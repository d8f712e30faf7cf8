package org.spindrift.io.grid;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.SeekableFile;
import org.spindrift.io.files.StorageException;
import org.spindrift.settings.InputException;

/**
 * The header of a NetCDF-3 file. Version 1 is the classic format, version 2 widens offsets to 64
 * bits, and version 5 widens counts too. No count is trusted beyond the bytes that are left.
 */
final class ClassicHeader {
  static final int DIMENSION_TAG = 10;
  static final int VARIABLE_TAG = 11;
  static final int ATTRIBUTE_TAG = 12;

  /** A variable and where it begins. A record variable's first dimension has the length 0 here. */
  record StoredVariable(NetcdfVariable variable, long begin, boolean isRecord) {}

  /** The number of records, or −1 if the file was written as a stream. */
  final long records;

  final Map<String, NetcdfAttribute> attributes;
  final List<StoredVariable> entries = new ArrayList<>();

  private final Location file;
  private final DataInputStream in;
  private final long end;
  private final int version;
  private final List<String> dimensionNames = new ArrayList<>();
  private final List<Integer> dimensionLengths = new ArrayList<>();
  private long position;

  ClassicHeader(Location file, SeekableFile bytes) {
    this.file = file;
    in = new DataInputStream(new BufferedInputStream(Channels.newInputStream(bytes)));
    end = Math.min(bytes.size(), GridLimits.MAX_HEADER_BYTES);
    version = readBytes(4).get(3);
    require(version == 1 || version == 2 || version == 5, "an unknown version");
    records = readCount();
    require(records >= -1, "a negative number of records");
    for (int i = readListSize(DIMENSION_TAG); i > 0; i--) {
      dimensionNames.add(readName());
      long length = readCount();
      require(length >= 0 && length <= Integer.MAX_VALUE, "a dimension of impossible length");
      dimensionLengths.add((int) length);
    }
    require(
        Set.copyOf(dimensionNames).size() == dimensionNames.size(), "two dimensions of one name");
    attributes = readAttributes();
    for (int i = readListSize(VARIABLE_TAG); i > 0; i--) {
      entries.add(readEntry());
    }
    require(entries.stream().allMatch(entry -> entry.begin >= position), "data that lie within it");
  }

  private StoredVariable readEntry() {
    String name = readName();
    long rank = readCount();
    require(rank >= 0 && rank <= GridLimits.MAX_DIMENSIONS, "a variable of too many dimensions");
    List<String> dimensions = new ArrayList<>();
    int[] shape = new int[(int) rank];
    for (int d = 0; d < rank; d++) {
      long id = readCount();
      require(id >= 0 && id < dimensionNames.size(), "a variable of an unknown dimension");
      dimensions.add(dimensionNames.get((int) id));
      shape[d] = dimensionLengths.get((int) id);
      require(d == 0 || shape[d] > 0, "a record dimension that is not the first");
    }
    Map<String, NetcdfAttribute> own = readAttributes();
    NetcdfType type = readType();
    // The stated size overflows in large variables, and follows from the shape anyway.
    readCount();
    long begin =
        version == 1 ? Integer.toUnsignedLong(readBytes(4).getInt()) : readBytes(8).getLong();
    return new StoredVariable(
        new NetcdfVariable(name, dimensions, shape, type, own), begin, rank > 0 && shape[0] == 0);
  }

  private Map<String, NetcdfAttribute> readAttributes() {
    Map<String, NetcdfAttribute> all = new HashMap<>();
    for (int i = readListSize(ATTRIBUTE_TAG); i > 0; i--) {
      String name = readName();
      NetcdfType type = readType();
      int count = readLength();
      all.put(
          name, NetcdfAttribute.read(type, readBytes(padded((long) count * type.bytes)), count));
    }
    return all;
  }

  private NetcdfType readType() {
    int code = readBytes(4).getInt();
    Optional<NetcdfType> found =
        Stream.of(NetcdfType.values()).filter(each -> each.code == code).findFirst();
    require(found.isPresent(), "an unknown type");
    return found.orElseThrow();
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
    byte[] bytes = new byte[(int) length];
    try {
      in.readFully(bytes);
    } catch (IOException e) {
      throw new StorageException("cannot read %s: %s".formatted(file, e.getMessage()));
    }
    position += length;
    return ByteBuffer.wrap(bytes);
  }

  private void require(boolean condition, String problem) {
    if (!condition) {
      throw new InputException(
          "%s is damaged: near byte %d, its header has %s; copy it again"
              .formatted(file, position, problem));
    }
  }
}
