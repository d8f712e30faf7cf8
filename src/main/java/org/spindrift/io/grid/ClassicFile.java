package org.spindrift.io.grid;

import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.SeekableFile;
import org.spindrift.settings.TextValues;

/** A NetCDF-3 file. A record holds one slice of each record variable in turn. */
final class ClassicFile implements Dataset {
  private static final int VALUES_A_READ = 1 << 16;

  private final Location file;
  private final SeekableFile bytes;
  private final Map<String, Attribute> attributes;
  private final Map<String, ClassicHeader.Entry> entries = new LinkedHashMap<>();
  private final long recordBytes;

  ClassicFile(Location file, SeekableFile bytes) {
    this.file = file;
    this.bytes = bytes;
    ClassicHeader header = new ClassicHeader(file, bytes);
    attributes = header.attributes;
    List<ClassicHeader.Entry> recorded =
        header.entries.stream().filter(ClassicHeader.Entry::isRecord).toList();
    // A lone record variable is not padded.
    recordBytes =
        (long)
            recorded.stream()
                .mapToDouble(
                    entry ->
                        recorded.size() == 1
                            ? sliceBytes(entry)
                            : 4 * Math.ceil(sliceBytes(entry) / 4))
                .sum();
    long records =
        header.records >= 0 || recorded.isEmpty()
            ? header.records
            : Math.max(0, bytes.size() - recorded.get(0).begin()) / recordBytes;
    for (ClassicHeader.Entry entry : header.entries) {
      Variable variable = entry.variable();
      double slices = entry.isRecord() ? (double) records : 1;
      double end = (double) entry.begin() + (slices - 1) * (double) recordBytes + sliceBytes(entry);
      if (slices > 0 && (end > (double) bytes.size() || slices > Integer.MAX_VALUE)) {
        throw refusal(
            "its header promises %,.0f bytes for the end of %s, but it has %,d; it is cut short or"
                + " damaged, so copy it again",
            end, TextValues.quoted(variable.name()), bytes.size());
      }
      if (entry.isRecord()) {
        variable.shape()[0] = (int) records;
      }
      if (entries.put(variable.name(), entry) != null) {
        throw refusal(
            "it has two variables called %s; it is damaged, so copy it again",
            TextValues.quoted(variable.name()));
      }
    }
  }

  /** The size of a variable, or of one record of it. */
  private static double sliceBytes(ClassicHeader.Entry entry) {
    int[] shape = entry.variable().shape();
    return GridLimits.product(entry.isRecord() ? rest(shape) : shape)
        * entry.variable().storage().bytes;
  }

  private static int[] rest(int[] values) {
    return Arrays.copyOfRange(values, 1, values.length);
  }

  @Override
  public Location file() {
    return file;
  }

  @Override
  public List<Variable> variables() {
    return entries.values().stream().map(ClassicHeader.Entry::variable).toList();
  }

  @Override
  public Map<String, Attribute> attributes() {
    return attributes;
  }

  @Override
  public void read(Variable variable, Hyperslab slab, double[] into) {
    ClassicHeader.Entry entry = Objects.requireNonNull(entries.get(variable.name()));
    if (!entry.isRecord()) {
      slab.forEachRun(
          Hyperslab.whole(variable.shape()),
          copier(bytes, entry.begin(), ByteOrder.BIG_ENDIAN, variable.storage(), into));
      return;
    }
    for (int record = slab.from()[0]; record < slab.from()[0] + slab.count()[0]; record++) {
      Hyperslab stored = Hyperslab.whole(variable.shape().clone());
      stored.from()[0] = record;
      stored.count()[0] = 1;
      slab.forEachRun(
          stored,
          copier(
              bytes,
              entry.begin() + record * recordBytes,
              ByteOrder.BIG_ENDIAN,
              variable.storage(),
              into));
    }
  }

  /** Copies from an array that lies in one piece in a file. */
  static Hyperslab.Run copier(
      SeekableFile bytes, long begin, ByteOrder order, NetcdfType storage, double[] into) {
    return (source, target, length) -> {
      for (int done = 0; done < length; done += VALUES_A_READ) {
        int count = Math.min(VALUES_A_READ, length - done);
        storage.read(
            bytes.read(begin + (source + done) * storage.bytes, count * storage.bytes).order(order),
            into,
            target + done,
            count);
      }
    };
  }

  @Override
  public void close() {
    bytes.close();
  }
}
