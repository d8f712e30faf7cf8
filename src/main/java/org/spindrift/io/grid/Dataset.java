package org.spindrift.io.grid;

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
interface Dataset extends AutoCloseable {
  Location file();

  List<Variable> variables();

  Map<String, Attribute> attributes();

  /** Puts the values into the array as they are stored, and NaN where the file stores none. */
  void read(Variable variable, Hyperslab slab, double[] into);

  @Override
  void close();

  /** The content tells the format, whatever the name. */
  static Dataset open(Location file) {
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
        return Hdf5File.open(file, bytes);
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

  default Variable variable(String name) {
    List<Variable> numeric =
        variables().stream().filter(each -> each.storage() != NetcdfType.CHAR).toList();
    return numeric.stream()
        .filter(each -> each.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                refusal(
                    "there is no variable of numbers called %s; choose from %s",
                    TextValues.quoted(name),
                    numeric.stream()
                        .filter(each -> each.shape().length > 1)
                        .limit(30)
                        .map(Variable::name)
                        .collect(Collectors.joining(", ", "[", "]"))));
  }

  /** Names in a file may hold anything, so the message is made printable. */
  @SuppressWarnings("AnnotateFormatMethod")
  default InputException refusal(String format, Object... parts) {
    return new InputException(
        TextValues.printable(file() + ": " + String.format(Locale.ROOT, format, parts)));
  }
}
