package org.spindrift.io.grid;

import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.function.FailableRunnable;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.SeekableFile;
import org.spindrift.io.files.StorageException;
import org.spindrift.io.files.ZarrPaths;
import org.spindrift.io.files.ZipArchive;
import org.spindrift.io.grid.NetcdfVariable.NetcdfAttribute;
import org.spindrift.settings.InputException;
import org.spindrift.settings.InputWarnings;
import org.spindrift.settings.TextValues;

/**
 * A Zarr store of version 2 or 3, with NetCDF's dimensions and attributes as xarray encodes them.
 * Consolidated metadata are not read, since they are a copy that may be out of date.
 */
final class ZarrFile extends NetcdfFile {
  private static final JsonMapper JSON =
      JsonMapper.builder().enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS).build();
  private static final String FILL = "_FillValue";
  private static final String NO_STORE = " is neither a NetCDF file nor a Zarr store; name one";
  private static final int MAX_DEPTH = 32;

  /** For a chunk of texts, whose shape does not give its size. */
  private static final int MAX_TEXT_BYTES = 1 << 28;

  private final ZarrStore store;
  private final Map<String, Metadata> arrays = new TreeMap<>();
  private int nodes;

  /** What describes a group or an array. Version 2 has the attributes in a file of their own. */
  private record Metadata(JsonNode node, JsonNode attributes) {
    boolean isArray() {
      return node.has("shape");
    }
  }

  private ZarrFile(SeekableFile bytes, ZarrStore store) {
    super(bytes);
    this.store = store;
    try {
      guarded("it", this::readHeader);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  static NetcdfFile inFolder(Location folder) {
    Location root =
        ZarrPaths.metadataOf(folder).orElseThrow(() -> new InputException(folder + NO_STORE));
    return new ZarrFile(
        new SeekableFile(root.shownAs(folder.toString())), new ZarrStore.InFolder(folder));
  }

  static boolean isInArchive(Location file) {
    try (ZipArchive zip = new ZipArchive(file)) {
      return ZarrPaths.rootAmong(zip.names()).isPresent();
    }
  }

  static NetcdfFile inArchive(SeekableFile bytes) {
    ZipArchive zip = new ZipArchive(bytes.file);
    Optional<String> root = ZarrPaths.rootAmong(zip.names());
    if (root.isEmpty()) {
      zip.close();
      throw new InputException(bytes.file + NO_STORE + ", and unpack it if it is zipped");
    }
    return new ZarrFile(bytes, new ZarrStore.InArchive(zip, root.get()));
  }

  private static String parent(String path) {
    return path.substring(0, path.lastIndexOf('/', path.length() - 2) + 1);
  }

  private void readHeader() throws IOException {
    Metadata root = metadata("");

    if (root.isArray()) {
      throw error("it is one Zarr array, without coordinates; name the store that holds it");
    }
    globalAttributes.putAll(attributes(root.attributes));
    collect("", 0);
    Map<String, Integer> lengths = new HashMap<>();
    arrays.forEach((name, array) -> variables.add(variable(name, array, lengths)));
  }

  private Metadata metadata(String folder) throws IOException {
    for (String name : ZarrPaths.METADATA) {
      JsonNode node = json(folder + name);
      if (!node.isMissingNode()) {
        return new Metadata(
            node, name.startsWith(".") ? json(folder + ".zattrs") : node.path("attributes"));
      }
    }
    return new Metadata(MissingNode.getInstance(), MissingNode.getInstance());
  }

  private JsonNode json(String path) throws IOException {
    long size = store.size(path);
    if (size < 0) {
      return MissingNode.getInstance();
    }
    if (size > GridLimits.MAX_HEADER_BYTES) {
      throw error("%s is larger than the limit of 64 MB; write fewer attributes", path);
    }
    JsonNode node = JSON.readTree(store.read(path, 0, (int) size));
    if (!node.isObject()) {
      throw new IOException(path + " holds no metadata");
    }
    return node;
  }

  private void collect(String group, int depth) throws IOException {
    for (String name : store.list(group)) {
      if (++nodes > GridLimits.MAX_VARIABLES || depth > MAX_DEPTH) {
        throw error("it has more than the limit of 100,000 variables or 32 levels; split it");
      }
      Metadata child = metadata(group + name + "/");
      if (child.isArray()) {
        arrays.put(group + name, child);
      } else if (!child.node.isMissingNode()) {
        collect(group + name + "/", depth + 1);
      }
    }
  }

  private NetcdfVariable variable(String name, Metadata array, Map<String, Integer> lengths) {
    int[] shape = ZarrArray.lengths(array.node.path("shape"));
    JsonNode names =
        array.node.hasNonNull("dimension_names")
            ? array.node.path("dimension_names")
            : array.attributes.path("_ARRAY_DIMENSIONS");
    List<String> dimensions = new ArrayList<>();
    for (int d = 0; d < shape.length; d++) {
      String unnamed = shape.length == 1 ? name : "unnamed_" + shape[d];
      String dimension =
          names.path(d).isTextual() ? dimension(parent(name), names.path(d).asText()) : unnamed;
      // Unlike NetCDF, Zarr does not hold the arrays of one dimension to one length.
      if (lengths.computeIfAbsent(dimension, any -> shape[dimensions.size()]) != shape[d]) {
        throw error(
            "its arrays disagree on the length of %s; wait until it is written, or write it again",
            TextValues.quoted(dimension));
      }
      dimensions.add(dimension);
    }
    ZarrType type = ZarrType.of(array.node);
    Map<String, NetcdfAttribute> attributes = attributes(array.attributes);
    if (!type.timeUnits().isEmpty()) {
      attributes.put("units", NetcdfAttribute.of(type.timeUnits()));
    }
    if (type.netcdf() != NetcdfType.CHAR) {
      JsonNode stated = array.attributes.path(FILL);
      double fill = type.number(array.node.path("fill_value"));
      // In version 2, fill_value is xarray's _FillValue. Zero is also what Zarr writes unasked, so
      // it is data in version 3 and in a coordinate.
      boolean isZeroData = !array.node.has("dtype") || dimensions.equals(List.of(name));
      if (stated.isValueNode() && !stated.isNull()) {
        attributes.put(FILL, new NetcdfAttribute(type.netcdf(), "", statedFill(stated, type)));
      } else if (type.kind() != 'b' && !Double.isNaN(fill) && (fill != 0 || !isZeroData)) {
        attributes.put(FILL, new NetcdfAttribute(type.netcdf(), "", fill));
      }
    }
    return new NetcdfVariable(this, name, dimensions, shape, type.netcdf(), attributes);
  }

  /** The path of a dimension: in the nearest group that has its coordinate, or else in this one. */
  private String dimension(String group, String name) {
    String outer = group;
    while (!outer.isEmpty() && !arrays.containsKey(outer + name)) {
      outer = parent(outer);
    }
    return (arrays.containsKey(outer + name) ? outer : group) + name;
  }

  /** For floats xarray writes the eight bytes of a double, in base 64. */
  private static double statedFill(JsonNode value, ZarrType type) {
    return value.asText().matches("[A-Za-z0-9+/]{11}=")
        ? ByteBuffer.wrap(Base64.getDecoder().decode(value.asText()))
            .order(ByteOrder.LITTLE_ENDIAN)
            .getDouble()
        : type.number(value);
  }

  private static Map<String, NetcdfAttribute> attributes(JsonNode object) {
    Map<String, NetcdfAttribute> all = new HashMap<>();
    object.fieldNames().forEachRemaining(name -> all.put(name, attribute(object.path(name))));
    all.keySet().removeIf(name -> object.path(name).isNull());
    return all;
  }

  private static NetcdfAttribute attribute(JsonNode value) {
    List<JsonNode> items = new ArrayList<>();
    (value.isArray() ? value : List.of(value)).forEach(items::add);
    if (items.isEmpty() || !items.stream().allMatch(JsonNode::isNumber)) {
      return NetcdfAttribute.of(
          items.stream().map(JsonNode::asText).collect(Collectors.joining(" ")));
    }
    boolean isWhole = items.stream().allMatch(JsonNode::isIntegralNumber);
    return new NetcdfAttribute(
        isWhole ? NetcdfType.LONG : NetcdfType.DOUBLE,
        "",
        items.stream().mapToDouble(JsonNode::doubleValue).toArray());
  }

  @Override
  void read(NetcdfVariable variable, Hyperslab slab, double[] into) {
    JsonNode node = node(variable);
    NetcdfType type = variable.type();
    // Writers leave out a chunk that holds only the fill value, whether or not that means missing.
    // Where that is null, zarr-python leaves out the chunks of zeros.
    JsonNode fill = node.path("fill_value");
    Arrays.fill(
        into, fill.isNull() || type == NetcdfType.CHAR ? 0 : ZarrType.of(node).number(fill));
    guarded(
        variable.toString(),
        () -> {
          ZarrArray array = new ZarrArray(store, variable.name() + "/", node);
          array.forEachChunk(
              slab,
              chunkLimit(array, type.bytes),
              (chunk, bytes) -> {
                ByteBuffer items = array.codecs.items(bytes, chunk.count(), type.bytes);
                slab.forEachRun(
                    chunk,
                    (source, target, length) ->
                        type.read(items.position((int) source * type.bytes), into, target, length));
              });
        });
    if (fill.isNumber()
        && fill.doubleValue() == 0
        && isZeroMissing(variable)
        && ArrayUtils.contains(into, 0.0)) {
      InputWarnings.add(
          "%s: the zeros of %s are taken as missing, since its fill_value is 0; if they are real,"
              + " write the store again with another fill_value.",
          bytes.file, variable);
    }
  }

  /** Whether 0 is missing by a fill_value alone, which may be only Zarr's default. */
  private boolean isZeroMissing(NetcdfVariable variable) {
    return variable.has(FILL)
        && !Objects.requireNonNull(arrays.get(variable.name())).attributes.has(FILL);
  }

  private JsonNode node(NetcdfVariable variable) {
    return Objects.requireNonNull(arrays.get(variable.name())).node;
  }

  @Override
  boolean holdsStrings(NetcdfVariable variable) {
    ZarrType type = ZarrType.of(node(variable));
    return type.kind() != 'S' || type.itemBytes() != 1;
  }

  @Override
  String[] readStrings(NetcdfVariable variable) {
    JsonNode node = node(variable);
    ZarrType type = ZarrType.of(node);
    if ("SUO".indexOf(type.kind()) < 0) {
      return super.readStrings(variable);
    }
    String[] strings = new String[checkedSize(variable.size(), variable)];
    Arrays.fill(strings, "");
    Hyperslab whole = Hyperslab.whole(variable.shape());
    guarded(
        variable.toString(),
        () -> {
          ZarrArray array = new ZarrArray(store, variable.name() + "/", node);

          array.forEachChunk(
              whole,
              type.kind() == 'O' ? MAX_TEXT_BYTES : chunkLimit(array, type.itemBytes()),
              (chunk, bytes) -> {
                String[] own = type.strings(bytes, chunk.count(), array.codecs);
                whole.forEachRun(
                    chunk,
                    (source, target, length) ->
                        System.arraycopy(own, (int) source, strings, target, length));
              });
        });
    return strings;
  }

  /** The bytes that a chunk may have at any step. Packing may add a little to them. */
  private int chunkLimit(ZarrArray array, int itemBytes) {
    double bytes = 1.1 * GridLimits.product(array.chunkShape()) * itemBytes + 1024;
    if (bytes > Math.min(Integer.MAX_VALUE - 16, Runtime.getRuntime().maxMemory() / 4)) {
      throw error(
          "a chunk unpacks to more than the limit of 2 GB, or of a quarter of the heap; write"
              + " smaller chunks, or raise SPINDRIFT_MEMORY");
    }
    return (int) bytes;
  }

  private void guarded(String subject, FailableRunnable<IOException> reading) {
    try {
      reading.run();
    } catch (InputException | StorageException e) {
      throw e;
    } catch (UnsupportedOperationException | LinkageError e) {
      throw error(
          "%s needs what cannot be read here (%s); write it again with zstd or gzip alone",
          subject, TextValues.quoted(String.valueOf(e.getMessage())));
    } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError e) {
      throw error(
          "%s is damaged (%s); copy the store again",
          subject, TextValues.quoted(String.valueOf(e.getMessage())));
    }
  }

  @Override
  public void close() {
    store.close();
    super.close();
  }
}
