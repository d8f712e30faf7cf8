package org.spindrift.io.grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.lang3.ArrayUtils;

/**
 * Compression by gathering (CF 8.2): one dimension lists the stored points of several.
 *
 * @param axis the place of the list among the stored variable's dimensions
 * @param lengths of the dimensions that the list stands for
 * @param points the flat index of each stored point in those dimensions
 */
record Gathering(NetcdfVariable stored, int axis, int[] lengths, double[] points) {
  /** The variable on its full dimensions; itself, if it is not gathered from known ones. */
  static NetcdfVariable expand(NetcdfVariable variable) {
    for (NetcdfVariable list : variable.file().variables) {
      int axis = list.isCoordinateVariable() ? variable.axis(list.dimensions().get(0)) : -1;
      if (axis < 0 || list.words("compress").isEmpty()) {
        continue;
      }
      List<String> names = new ArrayList<>();
      int[] lengths = {};
      for (String word : list.words("compress")) {
        Optional<NetcdfVariable> coordinate =
            variable.file().resolve(list.name(), word).filter(NetcdfVariable::isCoordinateVariable);
        String name = coordinate.map(each -> each.dimensions().get(0)).orElse(word);
        Optional<NetcdfVariable> user =
            variable.file().variables.stream().filter(each -> each.axis(name) >= 0).findFirst();
        if (user.isEmpty()) {
          return variable;
        }
        names.add(name);
        lengths = ArrayUtils.add(lengths, user.get().length(name));
      }
      double[] points = list.values();
      double size = GridLimits.product(lengths);
      if (points.length != variable.shape()[axis]
          || !Arrays.stream(points).allMatch(point -> point >= 0 && point < size)) {
        throw list.file().error("%s lists points outside %s; mend it", list, names);
      }
      Gathering gathering = new Gathering(variable, axis, lengths, points);
      List<String> dimensions = new ArrayList<>(variable.dimensions());
      dimensions.remove(axis);
      dimensions.addAll(axis, names);
      return new NetcdfVariable(
          new DerivedFile(variable.file(), gathering::read),
          variable.name(),
          dimensions,
          ArrayUtils.insert(axis, ArrayUtils.remove(variable.shape(), axis), lengths),
          variable.type(),
          variable.attributes());
    }
    return variable;
  }

  private void read(Hyperslab slab, double[] into) {
    int end = axis + lengths.length;
    Hyperslab gathered = new Hyperslab(gather(slab.from(), 0), gather(slab.count(), points.length));
    NetcdfFile file = stored.file();
    double[] values = new double[file.checkedSize(GridLimits.product(gathered.count()), stored)];
    Arrays.fill(into, Double.NaN);
    if (values.length == 0) {
      return;
    }
    file.read(stored, gathered, values);
    int inner = product(slab.count(), end, slab.count().length);
    int window = product(slab.count(), axis, end);
    int outer = product(slab.count(), 0, axis);
    for (int point = 0; point < points.length; point++) {
      int place = place(slab, (long) points[point]);
      for (int i = 0; place >= 0 && i < outer; i++) {
        System.arraycopy(
            values, (i * points.length + point) * inner, into, (i * window + place) * inner, inner);
      }
    }
  }

  /** A point's flat index in the slab's part of the gathered dimensions, or -1 outside it. */
  private int place(Hyperslab slab, long point) {
    int place = 0;
    int stride = 1;
    long rest = point;
    for (int d = lengths.length - 1; d >= 0; d--) {
      int index = (int) (rest % lengths[d]) - slab.from()[axis + d];
      if (index < 0 || index >= slab.count()[axis + d]) {
        return -1;
      }
      place += index * stride;
      stride *= slab.count()[axis + d];
      rest /= lengths[d];
    }
    return place;
  }

  private int[] gather(int[] full, int entry) {
    int[] before = ArrayUtils.add(Arrays.copyOf(full, axis), entry);
    return ArrayUtils.addAll(before, Arrays.copyOfRange(full, axis + lengths.length, full.length));
  }

  private static int product(int[] counts, int from, int to) {
    return (int) GridLimits.product(Arrays.copyOfRange(counts, from, to));
  }
}
