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
  static final int DIMENSIONS = 10;
  static final int VARIABLES = 11;
  static final int ATTRIBUTES = 12;

  /** A variable and where it begins. A record variable's first dimension has the length 0 here. */
  record Entry(Variable variable, long begin, boolean isRecord) {}

  /** Negative where a stream's writer could not know it. */
  final long records;

  final Map<String, Attribute> attributes;
  final List<Entry> entries = new ArrayList<>();

  private final Location file;
  private final DataInputStream in;
  private final long end;
  private final int version;
  private final List<String> names = new ArrayList<>();
  private final List<Integer> lengths = new ArrayList<>();
  private long position;

  ClassicHeader(Location file, SeekableFile bytes) {
    this.file = file;
    in = new DataInputStream(new BufferedInputStream(Channels.newInputStream(bytes)));
    end = Math.min(bytes.size(), GridLimits.MOST_HEADER_BYTES);
    version = take(4).get(3);
    require(version == 1 || version == 2 || version == 5, "an unknown version");
    records = count();
    require(records >= -1, "a negative number of records");
    for (int i = list(DIMENSIONS); i > 0; i--) {
      names.add(name());
      long length = count();
      require(length >= 0 && length <= Integer.MAX_VALUE, "a dimension of impossible length");
      lengths.add((int) length);
    }
    require(Set.copyOf(names).size() == names.size(), "two dimensions of one name");
    attributes = attributes();
    for (int i = list(VARIABLES); i > 0; i--) {
      entries.add(entry());
    }
    require(entries.stream().allMatch(entry -> entry.begin >= position), "data that lie within it");
  }

  private Entry entry() {
    String name = name();
    long rank = count();
    require(rank >= 0 && rank <= GridLimits.MOST_DIMENSIONS, "a variable of too many dimensions");
    List<String> dimensions = new ArrayList<>();
    int[] shape = new int[(int) rank];
    for (int d = 0; d < rank; d++) {
      long id = count();
      require(id >= 0 && id < names.size(), "a variable of an unknown dimension");
      dimensions.add(names.get((int) id));
      shape[d] = lengths.get((int) id);
      require(d == 0 || shape[d] > 0, "a record dimension that is not the first");
    }
    Map<String, Attribute> own = attributes();
    NetcdfType storage = storage();
    // The stated size overflows in large variables, and follows from the shape anyway.
    count();
    long begin = version == 1 ? Integer.toUnsignedLong(take(4).getInt()) : take(8).getLong();
    return new Entry(
        new Variable(name, dimensions, shape, storage, own), begin, rank > 0 && shape[0] == 0);
  }

  private Map<String, Attribute> attributes() {
    Map<String, Attribute> all = new HashMap<>();
    for (int i = list(ATTRIBUTES); i > 0; i--) {
      String name = name();
      NetcdfType storage = storage();
      int count = length();
      all.put(name, Attribute.read(storage, take(padded((long) count * storage.bytes)), count));
    }
    return all;
  }

  private NetcdfType storage() {
    int code = take(4).getInt();
    Optional<NetcdfType> found =
        Stream.of(NetcdfType.values()).filter(each -> each.code == code).findFirst();
    require(found.isPresent(), "an unknown type");
    return found.orElseThrow();
  }

  private int list(int tag) {
    int found = take(4).getInt();
    int count = length();
    require(found == tag || (found == 0 && count == 0), "a list of an unknown kind");
    require(count <= GridLimits.MOST_VARIABLES, "a list of more than 100,000 entries");
    return count;
  }

  private String name() {
    int length = length();
    return new String(take(padded(length)).array(), 0, length, StandardCharsets.UTF_8);
  }

  private int length() {
    long count = count();
    require(count >= 0 && count <= end, "a count larger than the file, or than 64 MB");
    return (int) count;
  }

  private long count() {
    return version == 5 ? take(8).getLong() : take(4).getInt();
  }

  static long padded(long bytes) {
    return (bytes + 3) & ~3L;
  }

  private ByteBuffer take(long length) {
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

  private void require(boolean holds, String fault) {
    if (!holds) {
      throw new InputException(
          "%s is damaged: near byte %d, its header has %s; copy it again"
              .formatted(file, position, fault));
    }
  }
}
