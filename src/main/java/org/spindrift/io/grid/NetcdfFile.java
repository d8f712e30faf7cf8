package org.spindrift.io.grid;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.SeekableFile;
import org.spindrift.io.grid.NetcdfVariable.NetcdfAttribute;
import org.spindrift.settings.InputException;
import org.spindrift.settings.TextValues;

/** An open NetCDF file. Each format's constructor fills in the variables and attributes. */
abstract class NetcdfFile implements AutoCloseable {
  private static final int VALUES_PER_READ = 1 << 16;
  private static final int LEAST_BYTES_PER_READ = 1 << 12;

  final SeekableFile bytes;
  final List<NetcdfVariable> variables = new ArrayList<>();
  final Map<String, NetcdfAttribute> globalAttributes = new HashMap<>();

  private final Map<String, NetcdfVariable> byName = new HashMap<>();
  private ByteBuffer buffer = ByteBuffer.allocate(0);
  private long bufferStart;

  NetcdfFile(SeekableFile bytes) {
    this.bytes = bytes;
  }

  /** Reads the values as they are stored, still packed, with NaN where the file stores none. */
  abstract void read(NetcdfVariable variable, Hyperslab slab, double[] into);

  /** Detects the format from the content, whatever the file's name. */
  static NetcdfFile open(Location file) {
    if (file.isFolder()) {
      return ZarrFile.inFolder(file);
    }
    SeekableFile bytes = new SeekableFile(file);
    try {
      String magic = ISO_8859_1.decode(bytes.read(0, (int) Math.min(4, bytes.size()))).toString();
      if (magic.startsWith("CDF")) {
        return new ClassicFile(bytes);
      }
      if (magic.equals("\u0089HDF")) {
        return new Hdf5File(bytes);
      }
      if (magic.equals("PK\3\4")) {
        return ZarrFile.inArchive(bytes);
      }
      throw new InputException(
          magic.startsWith("\u001f\u008b")
              ? file + " is compressed with gzip; unpack it first"
              : file + " is not a NetCDF file; name one, or convert it");
    } catch (RuntimeException e) {
      bytes.close();
      throw e;
    }
  }

  Stream<NetcdfVariable> numericVariables() {
    return variables.stream().filter(each -> each.type() != NetcdfType.CHAR);
  }

  NetcdfVariable variable(String name) {
    String problem = "there is no variable of numbers called %s; choose from %s";
    NetcdfVariable found =
        resolve("", name)
            .filter(each -> each.type() != NetcdfType.CHAR)
            .orElseThrow(() -> error(problem, TextValues.quoted(name), dataVariables()));
    if (found.has("aggregated_dimensions")) {
      throw error("%s only lists other files, by its aggregated_data; name those files", found);
    }
    return found;
  }

  /** Some names to offer in a message. */
  List<String> dataVariables() {
    return numericVariables()
        .filter(each -> each.shape().length > 0 && !each.isCoordinateVariable())
        .limit(30)
        .map(NetcdfVariable::name)
        .toList();
  }

  /**
   * The variable that another one's attribute refers to (CF 2.7): by an absolute or a relative
   * path, or by a bare name in the nearest group around it.
   */
  Optional<NetcdfVariable> resolve(String referrer, String word) {
    if (byName.isEmpty()) {
      variables.forEach(each -> byName.put(each.name(), each));
    }
    String group = word.startsWith("/") ? "" : parentGroup(referrer);
    String path = word.replaceFirst("^\\.?/", "");
    for (; path.startsWith("../"); path = path.substring("../".length())) {
      group = parentGroup(group);
    }
    while (!group.isEmpty() && !byName.containsKey(group + "/" + path)) {
      group = parentGroup(group);
    }
    return Optional.ofNullable(byName.get(group.isEmpty() ? path : group + "/" + path));
  }

  private static String parentGroup(String path) {
    return path.substring(0, Math.max(0, path.lastIndexOf('/')));
  }

  /** Whether each element of a variable that holds no numbers is a string, and not a character. */
  boolean holdsStrings(NetcdfVariable variable) {
    return false;
  }

  /** All the strings of a variable that {@link #holdsStrings}. */
  String[] readStrings(NetcdfVariable variable) {
    throw error("%s holds neither numbers nor text; name another variable", variable);
  }

  /** Names in a file may hold anything, so the message is made printable. */
  @SuppressWarnings("AnnotateFormatMethod")
  final InputException error(String format, Object... parts) {
    return new InputException(
        TextValues.printable(bytes.file + ": " + String.format(Locale.ROOT, format, parts)));
  }

  final int checkedSize(double values, Object what) {
    return GridLimits.checkedSize(values, bytes.file + ": " + what);
  }

  /** Copies from an array that is stored contiguously from the byte {@code begin}. */
  Hyperslab.Run copier(long begin, ByteOrder order, NetcdfType type, double[] into) {
    return (source, target, length) -> {
      for (int done = 0; done < length; done += VALUES_PER_READ) {
        int count = Math.min(VALUES_PER_READ, length - done);
        long start = begin + (source + done) * type.bytes;
        type.read(buffered(start, count * type.bytes).order(order), into, target + done, count);
      }
    };
  }

  /** A buffer whose position is at these bytes. Short runs that lie close share one read. */
  ByteBuffer buffered(long start, int length) {
    if (start < bufferStart || start + length > bufferStart + buffer.limit()) {
      int wanted = (int) Math.max(length, Math.min(LEAST_BYTES_PER_READ, bytes.size() - start));
      if (buffer.capacity() < wanted) {
        buffer = ByteBuffer.allocate(wanted);
      }
      buffer.limit(0);
      bytes.read(start, buffer.array(), wanted);
      buffer.limit(wanted);
      bufferStart = start;
    }
    return buffer.position((int) (start - bufferStart));
  }

  /** The shape of the pieces that are unpacked whole when any of their values is read. */
  int[] chunkShape(NetcdfVariable variable) {
    int[] ones = new int[variable.shape().length];
    Arrays.fill(ones, 1);
    return ones;
  }

  Optional<ContiguousArray> contiguous(NetcdfVariable variable) {
    return Optional.empty();
  }

  /** Refuses a variable that cannot be changed in a copy of this file. */
  StoredArray storedArray(NetcdfVariable variable) {
    return contiguous(variable)
        .orElseThrow(
            () ->
                error(
                    "%s is stored in a form that can be read but not written; convert the file to"
                        + " plain NetCDF, as nccopy -k cdf5 does",
                    variable));
  }

  @Override
  public void close() {
    bytes.close();
  }
}
