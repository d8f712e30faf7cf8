package org.spindrift.io.grid;

import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.SeekableFile;
import org.spindrift.io.grid.ClassicHeader.StoredVariable;

/**
 * A NetCDF-3 file, which no library that we ship can read. Each record holds one slice of every
 * record variable in turn.
 */
final class ClassicFile extends NetcdfFile {
  private final Map<String, NetcdfAttribute> attributes;
  private final Map<String, StoredVariable> entries = new LinkedHashMap<>();
  private final long recordBytes;

  ClassicFile(Location file, SeekableFile bytes) {
    super(file, bytes);
    ClassicHeader header = new ClassicHeader(file, bytes);
    attributes = header.attributes;
    List<StoredVariable> recordVariables =
        header.entries.stream().filter(StoredVariable::isRecord).toList();
    // A lone record variable is not padded.
    int alignment = recordVariables.size() == 1 ? 1 : 4;
    recordBytes =
        (long)
            recordVariables.stream()
                .mapToDouble(entry -> alignment * Math.ceil(sliceBytes(entry) / alignment))
                .sum();
    long records =
        header.records >= 0 || recordVariables.isEmpty()
            ? header.records
            : Math.max(0, bytes.size() - recordVariables.get(0).begin()) / recordBytes;
    for (StoredVariable entry : header.entries) {
      NetcdfVariable variable = entry.variable();
      double slices = entry.isRecord() ? (double) records : 1;
      double end = (double) entry.begin() + (slices - 1) * (double) recordBytes + sliceBytes(entry);
      if (slices > 0 && (end > (double) bytes.size() || slices > Integer.MAX_VALUE)) {
        throw error(
            "its header promises %,.0f bytes for the end of %s, but it has %,d; it is cut short or"
                + " damaged, so copy it again",
            end, variable.quotedName(), bytes.size());
      }
      if (entry.isRecord()) {
        variable.shape()[0] = (int) records;
      }
      if (entries.put(variable.name(), entry) != null) {
        throw error(
            "it has two variables called %s; it is damaged, so copy it again",
            variable.quotedName());
      }
    }
  }

  /** The size of a variable, or of one record of it. */
  private static double sliceBytes(StoredVariable entry) {
    int[] shape = entry.variable().shape();
    int[] slice = entry.isRecord() ? Arrays.copyOfRange(shape, 1, shape.length) : shape;
    return GridLimits.product(slice) * entry.variable().type().bytes;
  }

  @Override
  List<NetcdfVariable> variables() {
    return entries.values().stream().map(StoredVariable::variable).toList();
  }

  @Override
  Map<String, NetcdfAttribute> attributes() {
    return attributes;
  }

  @Override
  void read(NetcdfVariable variable, Hyperslab slab, double[] into) {
    StoredVariable entry = Objects.requireNonNull(entries.get(variable.name()));
    if (!entry.isRecord()) {
      slab.forEachRun(
          Hyperslab.whole(variable.shape()),
          copier(entry.begin(), ByteOrder.BIG_ENDIAN, variable.type(), into));
      return;
    }
    for (int record = slab.from()[0]; record < slab.from()[0] + slab.count()[0]; record++) {
      Hyperslab stored = Hyperslab.whole(variable.shape().clone());
      stored.from()[0] = record;
      stored.count()[0] = 1;
      long begin = entry.begin() + record * recordBytes;
      slab.forEachRun(stored, copier(begin, ByteOrder.BIG_ENDIAN, variable.type(), into));
    }
  }
}
