package org.spindrift.io.grid;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.SeekableFile;
import org.spindrift.io.grid.NetcdfVariable.NetcdfAttribute;
import org.spindrift.settings.InputException;
import org.spindrift.settings.TextValues;

/** An open NetCDF file. Each format's constructor fills in the variables and attributes. */
abstract class NetcdfFile implements AutoCloseable {
  private static final int VALUES_PER_READ = 1 << 16;

  final SeekableFile bytes;
  final List<NetcdfVariable> variables = new ArrayList<>();
  final Map<String, NetcdfAttribute> globalAttributes = new HashMap<>();

  NetcdfFile(SeekableFile bytes) {
    this.bytes = bytes;
  }

  /** Reads the values as they are stored, still packed, with NaN where the file stores none. */
  abstract void read(NetcdfVariable variable, Hyperslab slab, double[] into);

  /** Detects the format from the content, whatever the file's name. */
  static NetcdfFile open(Location file) {
    SeekableFile bytes = new SeekableFile(file);
    try {
      String magic = ISO_8859_1.decode(bytes.read(0, (int) Math.min(4, bytes.size()))).toString();
      if (magic.startsWith("CDF")) {
        return new ClassicFile(bytes);
      }
      if (magic.equals("\u0089HDF")) {
        return new Hdf5File(bytes);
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
    Stream<NetcdfVariable> choices = numericVariables().filter(each -> each.shape().length > 1);
    String problem = "there is no variable of numbers called %s; choose from %s";
    List<String> names = choices.limit(30).map(NetcdfVariable::name).toList();
    return numericVariables()
        .filter(each -> each.name().equals(name))
        .findFirst()
        .orElseThrow(() -> error(problem, TextValues.quoted(name), names));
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
        type.read(bytes.read(start, count * type.bytes).order(order), into, target + done, count);
      }
    };
  }

  @Override
  public void close() {
    bytes.close();
  }
}
