package org.spindrift.io.grid;

import io.jhdf.HdfFile;
import io.jhdf.ObjectHeader;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.dataset.ContiguousDatasetImpl;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.exceptions.HdfException;
import io.jhdf.filter.PipelineFilterWithData;
import io.jhdf.nio.FileChannelFromSeekableByteChannel;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.EnumDataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import io.jhdf.object.datatype.StringData;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.storage.HdfBackingStorage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.jspecify.annotations.Nullable;
import org.spindrift.io.files.SeekableFile;
import org.spindrift.io.files.StorageException;
import org.spindrift.io.grid.NetcdfVariable.NetcdfAttribute;
import org.spindrift.settings.InputException;
import org.spindrift.settings.TextValues;

/**
 * A NetCDF-4 file, which is HDF5 underneath, read by jHDF. A NetCDF dimension is an HDF5 dimension
 * scale, to which other arrays refer by address. A name within a group is a path. Links are not
 * followed, since they may lead to other files.
 */
final class Hdf5File extends NetcdfFile {
  private static final String DIMENSION_ONLY =
      "This is a netCDF dimension but not a netCDF variable";

  /** Begins the stored name of a variable that is called as a dimension and is not its scale. */
  private static final String NOT_COORDINATE = "_nc4_non_coord_";

  private final Map<Integer, String> dimensionsById = new HashMap<>();
  private final Map<String, Dataset> arrays = new TreeMap<>();
  private final Map<Long, String> namesByAddress = new HashMap<>();

  /** Of the one copy that is made of this open file. */
  private final Hdf5Space space = new Hdf5Space();

  Hdf5File(SeekableFile bytes) {
    super(bytes);
    guarded(this::readHeader);
  }

  private void readHeader() {
    HdfFile opened = new HdfFile(new FileChannelFromSeekableByteChannel(bytes));
    long end = opened.getHdfBackingStorage().getSuperblock().getEndOfFileAddress();
    if (end > bytes.size()) {
      throw error(
          "its header promises %,d bytes, but it has %,d; it is cut short, so copy it again",
          end, bytes.size());
    }
    globalAttributes.putAll(attributes(opened));
    collect(opened, "");
    arrays.forEach(this::numberDimension);
    arrays.forEach((name, array) -> variables.add(variable(name, array)));
    variables.removeIf(variable -> variable.text("NAME").startsWith(DIMENSION_ONLY));
    for (String name : List.copyOf(arrays.keySet())) {
      if (name.contains(NOT_COORDINATE)) {
        arrays.put(name.replace(NOT_COORDINATE, ""), arrays.get(name));
      }
    }
  }

  private void collect(Group group, String prefix) {
    for (Node node : group) {
      if (node.isLink()
          || namesByAddress.putIfAbsent(node.getAddress(), prefix + node.getName()) != null) {
        continue;
      }
      if (namesByAddress.size() > GridLimits.MAX_VARIABLES) {
        throw new IllegalArgumentException("more than 100,000 variables");
      }
      if (node instanceof Group inner) {
        collect(inner, prefix + node.getName() + "/");
      } else if (node instanceof Dataset array) {
        arrays.put(prefix + node.getName(), array);
      }
    }
  }

  private void numberDimension(String name, Dataset array) {
    Attribute id = array.getAttribute("_Netcdf4Dimid");
    if (array.getAttribute("CLASS") != null && id != null && id.getData() instanceof Integer n) {
      dimensionsById.put(n, name);
    }
  }

  private NetcdfVariable variable(String name, Dataset array) {
    int[] shape = array.getDimensions();
    Map<String, NetcdfAttribute> attributes = attributes(array);
    // A dimension scale cannot refer to other scales, so it lists its dimensions by number.
    double[] ids = attributes.getOrDefault("_Netcdf4Coordinates", NetcdfAttribute.ABSENT).numbers();
    Attribute list = array.getAttribute("DIMENSION_LIST");
    Object[] scales = list != null && list.getData() instanceof Object[] all ? all : new Object[0];
    List<String> dimensions = new ArrayList<>();
    for (int d = 0; d < shape.length; d++) {
      if (shape[d] < 0) {
        throw new IllegalArgumentException("a dimension of negative length");
      }
      String unnamed = d == 0 && array.getAttribute("CLASS") != null ? name : "unnamed_" + shape[d];
      if (d > 0 && d < ids.length) {
        unnamed = dimensionsById.getOrDefault((int) ids[d], unnamed);
      }
      dimensions.add(
          d < scales.length && scales[d] instanceof long[] addresses && addresses.length > 0
              ? namesByAddress.getOrDefault(addresses[0], unnamed)
              : unnamed);
    }
    if (array.getDataType() instanceof EnumDataType type
        && !attributes.containsKey("flag_meanings")) {
      addMembers(type, attributes);
    }
    NetcdfType type = typeOf(array.getDataType());
    return new NetcdfVariable(
        this, name.replace(NOT_COORDINATE, ""), dimensions, shape, type, attributes);
  }

  /** An enumeration is stored as integers. */
  private static DataType storedType(DataType type) {
    return type instanceof EnumDataType enumeration ? enumeration.getBaseType() : type;
  }

  /** Characters have none. */
  private static ByteOrder byteOrder(DataType type) {
    return storedType(type) instanceof OrderedDataType ordered
        ? ordered.getByteOrder()
        : ByteOrder.BIG_ENDIAN;
  }

  /** An enumeration's members, as the attributes that describe CF's flags. */
  private static void addMembers(EnumDataType type, Map<String, NetcdfAttribute> attributes) {
    Map<Integer, String> members = new TreeMap<>(type.getEnumMapping());
    double[] values = members.keySet().stream().mapToDouble(value -> value).toArray();
    List<String> words =
        members.values().stream().map(word -> word.replaceAll("[\\s,]+", "_")).toList();
    attributes.put("flag_values", new NetcdfAttribute(NetcdfType.INT, "", values));
    attributes.put("flag_meanings", NetcdfAttribute.of(String.join(" ", words)));
  }

  private static NetcdfType typeOf(DataType declared) {
    DataType type = storedType(declared);
    if (type instanceof FixedPoint integer) {
      return NetcdfType.ofInteger(type.getSize(), integer.isSigned());
    }
    if (type instanceof FloatingPoint && (type.getSize() == 4 || type.getSize() == 8)) {
      return type.getSize() == 4 ? NetcdfType.FLOAT : NetcdfType.DOUBLE;
    }
    return NetcdfType.CHAR;
  }

  private static Map<String, NetcdfAttribute> attributes(Node node) {
    Map<String, NetcdfAttribute> all = new HashMap<>();
    for (Attribute attribute : node.getAttributes().values()) {
      if (attribute.isEmpty()) {
        continue;
      }
      NetcdfType type = typeOf(attribute.getDataType());
      if (type != NetcdfType.CHAR) {
        ByteOrder order = byteOrder(attribute.getDataType());
        ByteBuffer bytes = attribute.getBuffer().duplicate().rewind().order(order);
        int count = (int) Math.min(attribute.getSize(), bytes.remaining());
        all.put(attribute.getName(), NetcdfAttribute.read(type, bytes, count));
      } else if (attribute.getJavaType() == String.class) {
        Object data = attribute.getData();
        String text =
            data instanceof String[] lines ? String.join(" ", lines) : String.valueOf(data);
        all.put(attribute.getName(), NetcdfAttribute.of(text));
      }
    }
    return all;
  }

  private void guarded(Runnable reading) {
    guarded(
        () -> {
          reading.run();
          return true;
        });
  }

  /** jHDF does not validate a file, so a damaged one can cause any exception or these errors. */
  private <T> T guarded(Supplier<T> reading) {
    try {
      return reading.get();
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
      StorageException storage = ExceptionUtils.throwableOfType(e, StorageException.class);
      Throwable root = storage != null ? storage : ExceptionUtils.getRootCause(e);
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
  void read(NetcdfVariable variable, Hyperslab slab, double[] into) {
    Arrays.fill(into, Double.NaN);
    guarded(() -> fill(variable, slab, into));
  }

  @Override
  boolean holdsStrings(NetcdfVariable variable) {
    DataType type = array(variable).getDataType();
    return !(type instanceof StringData && type.getSize() == 1);
  }

  @Override
  String[] readStrings(NetcdfVariable variable) {
    String[] strings = new String[checkedSize(variable.size(), variable)];
    Arrays.fill(strings, "");
    guarded(
        () -> {
          Dataset array = array(variable);
          if (array.getJavaType() != String.class) {
            super.readStrings(variable);
          } else if (strings.length > 0 && !array.isEmpty()) {
            Object data = array.isScalar() ? new Object[] {array.getData()} : array.getDataFlat();
            Arrays.setAll(strings, i -> Objects.toString(((Object[]) data)[i], ""));
          }
        });
    return strings;
  }

  private Dataset array(NetcdfVariable variable) {
    return Objects.requireNonNull(arrays.get(variable.name()));
  }

  @Override
  int[] chunkShape(NetcdfVariable variable) {
    return array(variable) instanceof ChunkedDataset chunked
        ? chunked.getChunkDimensions()
        : super.chunkShape(variable);
  }

  @Override
  Optional<ContiguousArray> contiguous(NetcdfVariable variable) {
    return array(variable) instanceof ContiguousDatasetImpl array && !array.isEmpty()
        ? Optional.of(
            new ContiguousArray(
                variable, array.getDataAddress(), 0, byteOrder(array.getDataType())))
        : Optional.empty();
  }

  @Override
  StoredArray storedArray(NetcdfVariable variable) {
    return array(variable) instanceof ChunkedDataset chunked
        ? guarded(() -> chunkedArray(variable, chunked))
        : super.storedArray(variable);
  }

  private StoredArray chunkedArray(NetcdfVariable variable, ChunkedDataset array) {
    List<UnaryOperator<byte[]>> filters = new ArrayList<>();
    for (PipelineFilterWithData each : array.getFilters()) {
      ChunkFilter filter =
          ChunkFilter.withId(each.getId())
              .orElseThrow(() -> unwritable(variable, "is compressed by " + each.getName()));
      filters.add(chunk -> filter.encode(chunk, each.getFilterData()));
    }
    HdfBackingStorage storage = array.getHdfFile().getHdfBackingStorage();
    DataLayoutMessage layout =
        ObjectHeader.readObjectHeader(storage, array.getAddress())
            .getMessageOfType(DataLayoutMessage.class);
    int[] shape = array.getChunkDimensions();
    ChunkIndex index;
    if (filters.isEmpty()) {
      index = ChunkIndex.of(array);
    } else if (layout instanceof DataLayoutMessage.ChunkedDataLayoutMessage tree
        && storage.getSizeOfOffsets() == Long.BYTES) {
      index = ChunkIndex.ofTree(bytes, tree.getBTreeAddress(), shape.length);
    } else {
      throw unwritable(variable, "is compressed, and has one of HDF5 1.10's indices of chunks");
    }
    int length = (int) (GridLimits.product(shape) * variable.type().bytes);
    Function<int[], byte[]> content =
        origin -> Arrays.copyOf(guarded(() -> array.getDecompressedChunk(origin)), length);
    return new ChunkedArray(shape, byteOrder(array.getDataType()), index, content, filters, space);
  }

  private InputException unwritable(NetcdfVariable variable, String cause) {
    return error(
        "%s %s, which can be read but not written; convert the file with nccopy -k cdf5",
        variable, cause);
  }

  private void fill(NetcdfVariable variable, Hyperslab slab, double[] into) {
    Dataset array = array(variable);
    ByteOrder order = byteOrder(array.getDataType());
    NetcdfType type = variable.type();
    if (array.isEmpty()) {
      return;
    }
    Hyperslab whole = Hyperslab.whole(variable.shape());
    if (array instanceof ChunkedDataset chunked) {
      readChunks(chunked, type, order, slab, into);
    } else if (array instanceof ContiguousDatasetImpl contiguous) {
      slab.forEachRun(whole, copier(contiguous.getDataAddress(), order, type, into));
    } else {
      ByteBuffer stored = ((DatasetBase) array).getDataBuffer().slice().order(order);
      slab.forEachRun(whole, bufferCopier(stored, type, into));
    }
  }

  /** jHDF's own slices give zero for a chunk that was never written, which would pass for data. */
  private void readChunks(
      ChunkedDataset array, NetcdfType type, ByteOrder order, Hyperslab slab, double[] into) {
    int[] shape = array.getChunkDimensions();
    int values = checkedSize(GridLimits.product(shape) * type.bytes / Double.BYTES, "one chunk");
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
