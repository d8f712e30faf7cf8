package org.spindrift.io.grid;

import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.dataset.ContiguousDatasetImpl;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.exceptions.HdfException;
import io.jhdf.nio.FileChannelFromSeekableByteChannel;
import io.jhdf.object.datatype.OrderedDataType;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.SeekableFile;
import org.spindrift.io.files.StorageException;
import org.spindrift.settings.InputException;
import org.spindrift.settings.TextValues;

/** A NetCDF-4 file, which is HDF5 underneath, read by jHDF. */
final class Hdf5File extends NetcdfFile {

  private final Hdf5Header header;

  Hdf5File(Location file, SeekableFile bytes) {
    super(file, bytes);
    header = guarded(() -> new Hdf5Header(openComplete()));
  }

  private HdfFile openComplete() {
    HdfFile opened = new HdfFile(new FileChannelFromSeekableByteChannel(bytes));
    long end = opened.getHdfBackingStorage().getSuperblock().getEndOfFileAddress();
    if (end > bytes.size()) {
      throw error(
          "its header promises %,d bytes, but it has %,d; it is cut short, so copy it again",
          end, bytes.size());
    }
    return opened;
  }

  /** jHDF does not validate a file, so a damaged one can cause any exception or these errors. */
  private <T> T guarded(Supplier<T> reading) {
    try {
      return reading.get();
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
      Throwable root = e;
      while (root.getCause() != null && !(root instanceof StorageException)) {
        root = root.getCause();
      }
      if (root instanceof StorageException || root instanceof InputException) {
        throw (RuntimeException) root;
      }
      throw error(
          "it is damaged, or uses a part of HDF5 that cannot be read (%s); copy it again, or"
              + " convert it with nccopy -k cdf5",
          TextValues.quoted(
              Objects.requireNonNullElse(root.getMessage(), root.getClass().getSimpleName())));
    }
  }

  @Override
  List<NetcdfVariable> variables() {
    return header.variables;
  }

  @Override
  Map<String, NetcdfAttribute> attributes() {
    return header.attributes;
  }

  @Override
  void read(NetcdfVariable variable, Hyperslab slab, double[] into) {
    guarded(() -> fill(variable, slab, into));
  }

  private double[] fill(NetcdfVariable variable, Hyperslab slab, double[] into) {
    Dataset array = Objects.requireNonNull(header.arrays.get(variable.name()));
    ByteOrder order = ((OrderedDataType) array.getDataType()).getByteOrder();
    NetcdfType type = variable.type();
    Arrays.fill(into, Double.NaN);
    if (array.isEmpty()) {
      return into;
    }
    Hyperslab whole = Hyperslab.whole(variable.shape());
    if (array instanceof ChunkedDataset chunked) {
      readChunks(chunked, type, order, slab, into);
    } else if (array instanceof ContiguousDatasetImpl contiguous) {
      slab.forEachRun(whole, copier(contiguous.getDataAddress(), order, type, into));
    } else {
      slab.forEachRun(
          whole,
          bufferCopier(((DatasetBase) array).getDataBuffer().slice().order(order), type, into));
    }
    return into;
  }

  /** jHDF's own slices give zero for a chunk that was never written, which would pass for data. */
  private void readChunks(
      ChunkedDataset array, NetcdfType type, ByteOrder order, Hyperslab slab, double[] into) {
    int[] shape = array.getChunkDimensions();
    int values =
        GridLimits.checkedSize(
            GridLimits.product(shape) * type.bytes / Double.BYTES, location + ": one chunk");
    int[] low = new int[shape.length];
    int[] high = new int[shape.length];
    Arrays.setAll(low, d -> slab.from()[d] / shape[d]);
    Arrays.setAll(high, d -> (slab.from()[d] + slab.count()[d] - 1) / shape[d] + 1);
    int[] chunk = low.clone();
    do {
      int[] origin = IntStream.range(0, shape.length).map(d -> chunk[d] * shape[d]).toArray();
      byte[] content = decompress(array, origin);
      if (content != null) {
        if (content.length / Double.BYTES < values) {
          throw error("a chunk is shorter than its header says; it is damaged, so copy it again");
        }
        ByteBuffer stored = ByteBuffer.wrap(content).order(order);
        slab.forEachRun(new Hyperslab(origin, shape), bufferCopier(stored, type, into));
      }
    } while (Hyperslab.advance(chunk, low, high, shape.length));
  }

  /** Null for a chunk that was never written. */
  private static byte @Nullable [] decompress(ChunkedDataset array, int[] origin) {
    try {
      return array.getDecompressedChunk(origin);
    } catch (HdfException e) {
      // jHDF has no other way to tell that a chunk is absent.
      if (String.valueOf(e.getMessage()).startsWith("No chunk with offset")) {
        return null;
      }
      throw e;
    }
  }

  private static Hyperslab.Run bufferCopier(ByteBuffer stored, NetcdfType type, double[] into) {
    return (source, target, length) ->
        type.read(stored.position(Math.toIntExact(source * type.bytes)), into, target, length);
  }
}
