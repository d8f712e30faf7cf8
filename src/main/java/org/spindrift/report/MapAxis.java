package org.spindrift.report;

import static org.spindrift.report.TextFormat.rounded;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;

/** The rows or the columns of a grid, in blocks. They count northwards or eastwards. */
final class MapAxis {
  static final int MAX_SIDE = 64;

  private final NavigableMap<Integer, Double> degrees = new TreeMap<>();
  private final BitSet known = new BitSet();

  /** A row or a column is labelled by the first of its cells that is added. */
  void add(int cell, double coordinate) {
    if (!known.get(cell)) {
      known.set(cell);
      degrees.put(cell, coordinate);
    }
  }

  IntUnaryOperator blockOfCell() {
    Map.Entry<Integer, Double> second = degrees.higherEntry(degrees.firstKey());
    boolean decreases =
        second != null
            && Math.IEEEremainder(second.getValue() - degrees.firstEntry().getValue(), 360) < 0;
    int start = decreases ? degrees.lastKey() : degrees.firstKey();
    int size = (degrees.lastKey() - degrees.firstKey()) / MAX_SIDE + 1;
    return cell -> Math.abs(cell - start) / size;
  }

  Axis named(String name) {
    IntUnaryOperator block = blockOfCell();
    int count = 1 + degrees.keySet().stream().mapToInt(block::applyAsInt).max().orElse(0);
    List<String> labels = new ArrayList<>(Collections.nCopies(count, ""));
    degrees.forEach((cell, value) -> labels.set(block.applyAsInt(cell), rounded(value, 4)));
    return new Axis(name, "map", labels);
  }
}
