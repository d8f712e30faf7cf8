package org.spindrift.io.grid;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Takes each element of a variable as a row, and gives the row's index along each dimension. These
 * are the variable's own and, for a ragged array, those of its instances (CF 9.3).
 */
final class RowDimensions {
  final int rows;

  private final NetcdfFile file;
  private final Map<String, Dimension> byName = new LinkedHashMap<>();

  /** The dimensions of the variables of numbers. Any other last one counts characters. */
  private final Set<String> numeric;

  /** The index is -1 for a row that belongs to no instance. */
  private record Dimension(int length, IntUnaryOperator index) {}

  RowDimensions(NetcdfVariable variable) {
    file = variable.file();
    numeric =
        file.numericVariables()
            .flatMap(each -> each.dimensions().stream())
            .collect(Collectors.toSet());
    rows = file.checkedSize(variable.requireDistinctDimensions().size(), variable);
    int[] shape = variable.shape();
    for (int d = 0; d < shape.length; d++) {
      int length = shape[d];
      int stride = (int) GridLimits.product(Arrays.copyOfRange(shape, d + 1, shape.length));
      byName.put(variable.dimensions().get(d), new Dimension(length, row -> row / stride % length));
    }
    // Samples may belong to profiles, and those to stations.
    for (int known = 0; known < byName.size(); ) {
      known = byName.size();
      file.numericVariables().filter(each -> each.shape().length == 1).forEach(this::addInstances);
    }
  }

  Set<String> names() {
    return byName.keySet();
  }

  int length(String name) {
    return dimension(name).length;
  }

  private Dimension dimension(String name) {
    return Objects.requireNonNull(byName.get(name));
  }

  /** The number of a variable's dimensions, without one that counts the characters of each text. */
  int rank(NetcdfVariable variable) {
    int rank = variable.shape().length;
    boolean countsCharacters =
        variable.isText()
            && rank > 0
            && !file.holdsStrings(variable)
            && !numeric.contains(variable.dimensions().get(rank - 1));
    return countsCharacters ? rank - 1 : rank;
  }

  /** Whether a variable has one value for each row. */
  boolean fits(NetcdfVariable variable) {
    return IntStream.range(0, rank(variable))
        .allMatch(
            d -> variable.shape()[d] == 1 || byName.containsKey(variable.dimensions().get(d)));
  }

  /** A variable that fits, as a column. */
  NetcdfColumn read(NetcdfVariable variable, boolean wantsDates) {
    int rank = rank(variable);
    return variable.isText()
        ? NetcdfColumn.ofTexts(variable, elements(variable, rank), rank)
        : NetcdfColumn.ofNumbers(variable, elements(variable, rank), wantsDates);
  }

  /** The element of an array that each row has, or -1. Dimensions that rows lack have one index. */
  private IntUnaryOperator elements(NetcdfVariable variable, int rank) {
    IntUnaryOperator element = row -> 0;
    for (int d = 0; d < rank; d++) {
      Dimension dimension = byName.get(variable.dimensions().get(d));
      if (dimension == null) {
        continue;
      }
      int length = variable.shape()[d];
      IntUnaryOperator outer = element;
      // In NetCDF-4, a variable that was not written to the end of an unlimited dimension is
      // shorter.
      element =
          row -> {
            int before = outer.applyAsInt(row);
            int index = dimension.index.applyAsInt(row);
            return before < 0 || index < 0 || index >= length ? -1 : before * length + index;
          };
    }
    return element;
  }

  private void addInstances(NetcdfVariable link) {
    String own = link.dimensions().get(0);
    String samples = named(link, "sample_dimension");
    String instances = named(link, "instance_dimension");
    if (byName.containsKey(samples) && !byName.containsKey(own)) {
      add(own, link.shape()[0], samples, byCounts(link, length(samples)));
    } else if (!instances.isEmpty() && byName.containsKey(own) && !byName.containsKey(instances)) {
      int count =
          file.variables.stream()
              .filter(each -> each.axis(instances) >= 0)
              .mapToInt(each -> each.length(instances))
              .max()
              .orElse(-1);
      int[] parents = byIndices(link, length(own), count);
      add(instances, Math.max(count, Arrays.stream(parents).max().orElse(-1) + 1), own, parents);
    }
  }

  /** The dimension that an attribute names, which may lie in a group; empty if it names none. */
  private String named(NetcdfVariable link, String attribute) {
    String word = link.text(attribute).replaceFirst("^/", "");
    for (String group = link.name(); group.contains("/") && !word.isEmpty(); ) {
      group = group.substring(0, group.lastIndexOf('/'));
      String path = group + "/" + word;
      if (file.variables.stream().anyMatch(each -> each.axis(path) >= 0)) {
        return path;
      }
    }
    return word;
  }

  private void add(String name, int length, String child, int[] parents) {
    IntUnaryOperator childIndex = dimension(child).index;
    IntUnaryOperator index =
        row -> {
          int sample = childIndex.applyAsInt(row);
          return sample < 0 ? -1 : parents[sample];
        };
    byName.put(name, new Dimension(length, index));
  }

  private int[] byCounts(NetcdfVariable link, int samples) {
    int[] parents = new int[samples];
    Arrays.fill(parents, -1);
    double[] counts = link.values();
    int start = 0;
    for (int instance = 0; instance < counts.length; instance++) {
      double count = Double.isNaN(counts[instance]) ? 0 : counts[instance];
      if (count < 0 || count != Math.rint(count) || count > samples - start) {
        throw file.error(
            "the counts in %s are not whole numbers that add up to at most the %,d samples; mend"
                + " them, or write the file in full",
            link, samples);
      }
      Arrays.fill(parents, start, start + (int) count, instance);
      start += (int) count;
    }
    return parents;
  }

  /** {@code count} is that of the instances, or -1 if no variable shows it. */
  private int[] byIndices(NetcdfVariable link, int samples, int count) {
    int[] parents = new int[samples];
    double[] indices = link.values();
    int limit = count < 0 ? GridLimits.MAX_AXIS_LENGTH : count;
    for (int sample = 0; sample < samples; sample++) {
      double index = sample < indices.length ? indices[sample] : Double.NaN;
      if (index < 0 || index >= limit || index > Math.floor(index)) {
        throw file.error(
            "%s has the index %.0f, and must count the instances from 0 to %d; mend it",
            link, index, limit - 1);
      }
      parents[sample] = Double.isNaN(index) ? -1 : (int) index;
    }
    return parents;
  }
}
