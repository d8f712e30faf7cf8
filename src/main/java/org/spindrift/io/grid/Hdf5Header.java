package org.spindrift.io.grid;

import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * NetCDF's view of an HDF5 file. A dimension is an array marked as a scale, to whose address other
 * arrays refer. Names within groups are paths. Links are not followed: they may lead to other
 * files.
 */
final class Hdf5Header {
  private static final String BARE_DIMENSION =
      "This is a netCDF dimension but not a netCDF variable";

  final Map<String, Dataset> arrays = new TreeMap<>();
  final List<Variable> variables = new ArrayList<>();
  final Map<String, Attribute> attributes;

  private final Map<Long, String> names = new HashMap<>();

  Hdf5Header(HdfFile file) {
    attributes = attributes(file);
    collect(file, "");
    arrays.forEach(
        (name, array) -> {
          Variable variable =
              new Variable(
                  name,
                  dimensions(name, array),
                  array.getDimensions(),
                  storage(array.getDataType()),
                  attributes(array));
          if (!variable.text("NAME").startsWith(BARE_DIMENSION)) {
            variables.add(variable);
          }
        });
  }

  private void collect(Group group, String prefix) {
    for (Node node : group) {
      if (node.isLink() || names.putIfAbsent(node.getAddress(), prefix + node.getName()) != null) {
        continue;
      }
      if (names.size() > GridLimits.MOST_VARIABLES) {
        throw new IllegalArgumentException("more than 100,000 variables");
      }
      if (node instanceof Group inner) {
        collect(inner, prefix + node.getName() + "/");
      } else if (node instanceof Dataset array) {
        arrays.put(prefix + node.getName(), array);
      }
    }
  }

  private List<String> dimensions(String name, Dataset array) {
    int[] shape = array.getDimensions();
    io.jhdf.api.Attribute list = array.getAttribute("DIMENSION_LIST");
    Object[] scales = list != null && list.getData() instanceof Object[] all ? all : new Object[0];
    List<String> dimensions = new ArrayList<>();
    for (int d = 0; d < shape.length; d++) {
      if (shape[d] < 0) {
        throw new IllegalArgumentException("a dimension of negative length");
      }
      String unnamed = d == 0 && array.getAttribute("CLASS") != null ? name : "unnamed_" + shape[d];
      dimensions.add(
          d < scales.length && scales[d] instanceof long[] addresses && addresses.length > 0
              ? names.getOrDefault(addresses[0], unnamed)
              : unnamed);
    }
    return dimensions;
  }

  private static NetcdfType storage(DataType type) {
    if (type instanceof FixedPoint whole) {
      return NetcdfType.ofInteger(type.getSize(), whole.isSigned());
    }
    if (type instanceof FloatingPoint && (type.getSize() == 4 || type.getSize() == 8)) {
      return type.getSize() == 4 ? NetcdfType.FLOAT : NetcdfType.DOUBLE;
    }
    return NetcdfType.CHAR;
  }

  private static Map<String, Attribute> attributes(Node node) {
    Map<String, Attribute> all = new HashMap<>();
    node.getAttributes()
        .forEach(
            (name, attribute) -> {
              if (attribute.isEmpty()) {
                return;
              }
              NetcdfType storage = storage(attribute.getDataType());
              if (storage != NetcdfType.CHAR) {
                ByteBuffer bytes =
                    attribute
                        .getBuffer()
                        .duplicate()
                        .rewind()
                        .order(((OrderedDataType) attribute.getDataType()).getByteOrder());
                all.put(
                    name,
                    Attribute.read(
                        storage, bytes, (int) Math.min(attribute.getSize(), bytes.remaining())));
              } else if (attribute.getJavaType() == String.class) {
                Object text = attribute.getData();
                all.put(
                    name,
                    Attribute.of(
                        text instanceof String[] lines
                            ? String.join(" ", lines)
                            : String.valueOf(text)));
              }
            });
    return all;
  }
}
