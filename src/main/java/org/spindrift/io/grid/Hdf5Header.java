package org.spindrift.io.grid;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The NetCDF variables of an HDF5 file. A NetCDF dimension is an HDF5 dimension scale, to which
 * other arrays refer by address. A name within a group is a path. Links are not followed, since
 * they may lead to other files.
 */
final class Hdf5Header {
  private static final String DIMENSION_ONLY =
      "This is a netCDF dimension but not a netCDF variable";

  final Map<String, Dataset> arrays = new TreeMap<>();
  final List<NetcdfVariable> variables = new ArrayList<>();
  final Map<String, NetcdfAttribute> attributes;

  private final Map<Long, String> namesByAddress = new HashMap<>();

  Hdf5Header(HdfFile file) {
    attributes = attributes(file);
    collect(file, "");
    arrays.forEach(
        (name, array) -> {
          NetcdfType type = typeOf(array.getDataType());
          List<String> dimensions = dimensions(name, array);
          NetcdfVariable variable =
              new NetcdfVariable(name, dimensions, array.getDimensions(), type, attributes(array));
          if (!variable.text("NAME").startsWith(DIMENSION_ONLY)) {
            variables.add(variable);
          }
        });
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

  private List<String> dimensions(String name, Dataset array) {
    int[] shape = array.getDimensions();
    Attribute list = array.getAttribute("DIMENSION_LIST");
    Object[] scales = list != null && list.getData() instanceof Object[] all ? all : new Object[0];
    List<String> dimensions = new ArrayList<>();
    for (int d = 0; d < shape.length; d++) {
      if (shape[d] < 0) {
        throw new IllegalArgumentException("a dimension of negative length");
      }
      String unnamed = d == 0 && array.getAttribute("CLASS") != null ? name : "unnamed_" + shape[d];
      dimensions.add(
          d < scales.length && scales[d] instanceof long[] addresses && addresses.length > 0
              ? namesByAddress.getOrDefault(addresses[0], unnamed)
              : unnamed);
    }
    return dimensions;
  }

  private static NetcdfType typeOf(DataType type) {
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
        ByteOrder order = ((OrderedDataType) attribute.getDataType()).getByteOrder();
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
}
