package org.spindrift.io.grid;

import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.SeekableFile;
import org.spindrift.settings.InputException;
import org.spindrift.settings.TextValues;

/** An open NetCDF file of either format. */
abstract class NetcdfFile implements AutoCloseable {
  private static final int VALUES_PER_READ = 1 << 16;

  final Location location;
  final SeekableFile bytes;

  NetcdfFile(Location location, SeekableFile bytes) {
    this.location = location;
    this.bytes = bytes;
  }

  abstract List<NetcdfVariable> variables();

  /** The global attributes. */
  abstract Map<String, NetcdfAttribute> attributes();

  /** Reads the values as they are stored, still packed, with NaN where the file stores none. */
  abstract void read(NetcdfVariable variable, Hyperslab slab, double[] into);

  /** Detects the format from the content, whatever the file's name. */
  static NetcdfFile open(Location file) {
    SeekableFile bytes = new SeekableFile(file);
    try {
      String magic =
          StandardCharsets.ISO_8859_1
              .decode(bytes.read(0, (int) Math.min(4, bytes.size())))
              .toString();
      if (magic.startsWith("CDF")) {
        return new ClassicFile(file, bytes);
      }
      if (magic.equals("\u0089HDF")) {
        return new Hdf5File(file, bytes);
      }
      throw new InputException(
          file
              + (magic.startsWith("\u001f\u008b")
                  ? " is compressed with gzip; unpack it first"
                  : " is not a NetCDF file; name one, or convert it"));
    } catch (RuntimeException e) {
      bytes.close();
      throw e;
    }
  }

  NetcdfVariable variable(String name) {
    List<NetcdfVariable> numeric =
        variables().stream().filter(each -> each.type() != NetcdfType.CHAR).toList();
    return numeric.stream()
        .filter(each -> each.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                error(
                    "there is no variable of numbers called %s; choose from %s",
                    TextValues.quoted(name),
                    numeric.stream()
                        .filter(each -> each.rank() > 1)
                        .limit(30)
                        .map(NetcdfVariable::name)
                        .collect(Collectors.joining(", ", "[", "]"))));
  }

  /** Names in a file may hold anything, so the message is made printable. */
  @SuppressWarnings("AnnotateFormatMethod")
  final InputException error(String format, Object... parts) {
    return new InputException(
        TextValues.printable(location + ": " + String.format(Locale.ROOT, format, parts)));
  }

  /** Copies from an array that is stored contiguously from the byte {@code begin}. */
  Hyperslab.Run copier(long begin, ByteOrder order, NetcdfType type, double[] into) {
    return (source, target, length) -> {
      for (int done = 0; done < length; done += VALUES_PER_READ) {
        int count = Math.min(VALUES_PER_READ, length - done);
        long start = begin + (source + done) * type.bytes;
        type.read(bytes.read(start, count * type.bytes).order(order), into, target + done, count);
      }
    };
  }

  @Override
  public void close() {
    bytes.close();
  }
}
