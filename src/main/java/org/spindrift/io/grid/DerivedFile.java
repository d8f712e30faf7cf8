package org.spindrift.io.grid;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.spindrift.io.grid.NetcdfVariable.NetcdfAttribute;

/** Holds a variable whose values are computed from those of a file, and read like any other's. */
final class DerivedFile extends NetcdfFile {
  private static final List<String> DESCRIPTIVE = List.of("units", "calendar");

  private final BiConsumer<Hyperslab, double[]> reader;

  DerivedFile(NetcdfFile source, BiConsumer<Hyperslab, double[]> reader) {
    super(source.bytes);
    this.reader = reader;
  }

  /** A function of two variables, on the dimensions of both. It is described as the first. */
  static NetcdfVariable combine(
      NetcdfVariable first, NetcdfVariable second, DoubleBinaryOperator function) {
    List<String> dimensions =
        Stream.concat(first.dimensions().stream(), second.dimensions().stream())
            .distinct()
            .toList();
    int[] shape =
        dimensions.stream()
            .mapToInt(each -> (first.axis(each) >= 0 ? first : second).length(each))
            .toArray();
    double[] values = broadcast(first, dimensions, shape);
    double[] others = broadcast(second, dimensions, shape);
    Arrays.setAll(values, i -> function.applyAsDouble(values[i], others[i]));
    return of(first, dimensions, shape, values);
  }

  private static double[] broadcast(NetcdfVariable variable, List<String> names, int[] shape) {
    if (shape.length == 0
        || variable.file().checkedSize(GridLimits.product(shape), variable) == 0) {
      return shape.length == 0 ? variable.values() : new double[0];
    }
    IndexSelection[] all = new IndexSelection[shape.length];
    Arrays.setAll(
        all, d -> new IndexSelection(names.get(d), IntStream.range(0, shape[d]).toArray()));
    return IndexSelection.read(variable, all);
  }

  /** A variable of unpacked values, with the name, units and calendar of {@code like}. */
  static NetcdfVariable of(
      NetcdfVariable like, List<String> dimensions, int[] shape, double[] values) {
    Hyperslab whole = Hyperslab.whole(shape);
    NetcdfFile file =
        new DerivedFile(
            like.file(),
            (slab, into) ->
                slab.forEachRun(
                    whole,
                    (source, target, length) ->
                        System.arraycopy(values, (int) source, into, target, length)));
    Map<String, NetcdfAttribute> attributes = new HashMap<>(like.attributes());
    attributes.keySet().retainAll(DESCRIPTIVE);
    // A float's times are rounded by its precision.
    NetcdfType type = like.type().isFloating() ? like.type() : NetcdfType.DOUBLE;
    return new NetcdfVariable(file, like.name(), dimensions, shape, type, attributes);
  }

  @Override
  void read(NetcdfVariable variable, Hyperslab slab, double[] into) {
    reader.accept(slab, into);
  }
}
