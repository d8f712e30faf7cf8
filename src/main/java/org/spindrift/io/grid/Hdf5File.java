package org.spindrift.io.grid;

import io.jhdf.HdfFile;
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
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.SeekableFile;
import org.spindrift.io.files.StorageException;
import org.spindrift.settings.InputException;
import org.spindrift.settings.TextValues;

/** A NetCDF-4 file, which is HDF5 underneath, read by jHDF. */
final class Hdf5File implements Dataset {
  private final Location file;
  private final SeekableFile bytes;
  private final Hdf5Header header;

  private Hdf5File(Location file, SeekableFile bytes) {
    this.file = file;
    this.bytes = bytes;
    header =
        guarded(
            () ->
                new Hdf5Header(whole(new HdfFile(new FileChannelFromSeekableByteChannel(bytes)))));
  }

  static Dataset open(Location file, SeekableFile bytes) {
    return new Hdf5File(file, bytes);
  }

  private HdfFile whole(HdfFile opened) {
    long end = opened.getHdfBackingStorage().getSuperblock().getEndOfFileAddress();
    if (end > bytes.size()) {
      throw refusal(
          "its header promises %,d bytes, but it has %,d; it is cut short, so copy it again",
          end, bytes.size());
    }
    return opened;
  }

  /** jHDF trusts what a file says, so a damaged one can end in any exception or in these errors. */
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
      throw refusal(
          "it is damaged, or uses a part of HDF5 that cannot be read (%s); copy it again, or"
              + " convert it with nccopy -k cdf5",
          TextValues.quoted(
              Objects.requireNonNullElse(root.getMessage(), root.getClass().getSimpleName())));
    }
  }

  @Override
  public Location file() {
    return file;
  }

  @Override
  public List<Variable> variables() {
    return header.variables;
  }

  @Override
  public Map<String, Attribute> attributes() {
    return header.attributes;
  }

  @Override
  public void read(Variable variable, Hyperslab slab, double[] into) {
    guarded(() -> fill(variable, slab, into));
  }

  private double[] fill(Variable variable, Hyperslab slab, double[] into) {
    io.jhdf.api.Dataset array = Objects.requireNonNull(header.arrays.get(variable.name()));
    ByteOrder order = ((OrderedDataType) array.getDataType()).getByteOrder();
    NetcdfType storage = variable.storage();
    Arrays.fill(into, Double.NaN);
    if (array.isEmpty()) {
      return into;
    }
    Hyperslab whole = Hyperslab.whole(variable.shape());
    if (array instanceof ChunkedDataset chunked) {
      readChunks(chunked, storage, order, slab, into);
    } else if (array instanceof ContiguousDatasetImpl plain) {
      slab.forEachRun(
          whole, ClassicFile.copier(bytes, plain.getDataAddress(), order, storage, into));
    } else {
      slab.forEachRun(
          whole, copier(((DatasetBase) array).getDataBuffer().slice().order(order), storage, into));
    }
    return into;
  }

  /** jHDF's own slices give zero for a chunk that was never written, which would pass for data. */
  private void readChunks(
      ChunkedDataset array, NetcdfType storage, ByteOrder order, Hyperslab slab, double[] into) {
    int[] shape = array.getChunkDimensions();
    int values =
        GridLimits.held(
            GridLimits.product(shape) * storage.bytes / Double.BYTES, file + ": one chunk");
    int[] low = new int[shape.length];
    int[] high = new int[shape.length];
    Arrays.setAll(low, d -> slab.from()[d] / shape[d]);
    Arrays.setAll(high, d -> (slab.from()[d] + slab.count()[d] - 1) / shape[d] + 1);
    int[] chunk = low.clone();
    do {
      int[] origin = IntStream.range(0, shape.length).map(d -> chunk[d] * shape[d]).toArray();
      Optional<byte[]> content = content(array, origin);
      if (content.isPresent()) {
        if (content.get().length / Double.BYTES < values) {
          throw refusal("a chunk is shorter than its header says; it is damaged, so copy it again");
        }
        slab.forEachRun(
            new Hyperslab(origin, shape),
            copier(ByteBuffer.wrap(content.get()).order(order), storage, into));
      }
    } while (Hyperslab.advance(chunk, low, high, shape.length));
  }

  private static Optional<byte[]> content(ChunkedDataset array, int[] origin) {
    try {
      return Optional.of(array.getDecompressedChunk(origin));
    } catch (HdfException e) {
      // jHDF has no other way to tell that a chunk is absent.
      if (String.valueOf(e.getMessage()).startsWith("No chunk with offset")) {
        return Optional.empty();
      }
      throw e;
    }
  }

  private static Hyperslab.Run copier(ByteBuffer stored, NetcdfType storage, double[] into) {
    return (source, target, length) ->
        storage.read(
            stored.position(Math.toIntExact(source * storage.bytes)), into, target, length);
  }

  @Override
  public void close() {
    bytes.close();
  }
}
