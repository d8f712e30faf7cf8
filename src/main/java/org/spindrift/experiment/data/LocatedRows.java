package org.spindrift.experiment.data;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.spindrift.blocks.Split;
import org.spindrift.geometry.Interpolator;
import org.spindrift.geometry.Stencil;
import org.spindrift.io.table.PlacedReadings;
import org.spindrift.io.table.Readings;
import org.spindrift.io.table.SortedReadings;
import org.spindrift.observation.placed.FileValues;
import org.spindrift.observation.placed.LongIndex;
import org.spindrift.observation.placed.ValueStatus;

/** The rows of one file that become values, ordered by cycle, with where each lies in the state. */
final class LocatedRows {
  private static final int OUTSIDE = -1;
  private static final int LAND = -2;

  final PlacedSensor sensor;
  final PlacedReadings file;

  /** The file's rows that are in use, by cycle and then in the file's order. */
  final int[] rows;

  /** For each row of the file: its nearest component, or OUTSIDE or LAND. */
  private final int[] nearest;

  /** The cycles that have rows, and where the rows of each begin. */
  final int[] cycles;

  final int[] starts;
  int missing;
  int unplaced;
  int outsidePeriod;
  int duplicates;
  boolean keepsDuplicates;

  LocatedRows(PlacedSensor sensor, PlacedReadings file, Interpolator interpolator) {
    this.sensor = sensor;
    this.file = file;
    int[] used = withoutDuplicates(usable());
    nearest = new int[file.readings().rows()];
    Stencil stencil = new Stencil();
    for (int row : used) {
      nearest[row] = locate(row, interpolator, stencil);
    }
    long[] order = byCycle(used);
    Arrays.setAll(used, i -> (int) order[i]);
    rows = used;
    IntStream.Builder firsts = IntStream.builder();
    for (int i = 0; i < order.length; i++) {
      if (i == 0 || order[i] >>> Integer.SIZE != order[i - 1] >>> Integer.SIZE) {
        firsts.add(i);
      }
    }
    starts = firsts.add(order.length).build().toArray();
    cycles =
        Arrays.stream(starts, 0, starts.length - 1)
            .map(i -> (int) (order[i] >>> Integer.SIZE))
            .toArray();
  }

  private int[] usable() {
    Readings readings = file.readings();
    int[] usable = new int[readings.rows()];
    int size = 0;
    for (int row = 0; row < usable.length; row++) {
      if (!sensor.period().contains(readings.times()[row])) {
        outsidePeriod++;
      } else if (Double.isNaN(readings.values()[row])) {
        missing++;
      } else if (!file.hasPlace(row)) {
        unplaced++;
      } else {
        usable[size++] = row;
      }
    }
    return Arrays.copyOf(usable, size);
  }

  /** By the rule of {@link SortedReadings.Duplicates}. */
  private int[] withoutDuplicates(int[] usable) {
    keepsDuplicates = sensor.duplicates() == SortedReadings.Duplicates.KEEP;

    int[] distinct = distinct(usable, file::identity);
    duplicates = usable.length - distinct.length;
    keepsDuplicates |=
        duplicates > 0
            && sensor.duplicates() == SortedReadings.Duplicates.BY_FILE
            && distinct(distinct, row -> file.readings().times()[row]).length < distinct.length;
    return keepsDuplicates ? usable : distinct;
  }

  private static int[] distinct(int[] rows, IntToLongFunction key) {
    LongIndex seen = new LongIndex();
    int[] firsts = new int[rows.length];
    for (int row : rows) {
      int count = seen.size();
      if (seen.add(key.applyAsLong(row)) == count) {
        firsts[count] = row;
      }
    }
    return Arrays.copyOf(firsts, seen.size());
  }

  private int locate(int row, Interpolator interpolator, Stencil stencil) {
    return switch (interpolator.locate(
        sensor.coordinate(file, row, 0),
        sensor.coordinate(file, row, 1),
        sensor.coordinate(file, row, 2),
        stencil)) {
      case INSIDE -> stencil.nearest;
      case OUTSIDE -> OUTSIDE;
      case LAND -> LAND;
    };
  }

  /** Each row under its cycle in the high bits, sorted. */
  private long[] byCycle(int[] used) {
    long[] times = file.readings().times();
    long[] order = new long[used.length];
    long cycle = 0;
    for (int i = 0; i < used.length; i++) {
      if (i == 0 || times[used[i]] != times[used[i - 1]]) {
        cycle = sensor.times().cycle(times[used[i]]);
      }
      order[i] = cycle << Integer.SIZE | used[i];
    }
    Arrays.sort(order);
    return order;
  }

  ValueStatus status(int row) {
    if (nearest[row] < 0) {
      return nearest[row] == LAND ? ValueStatus.LAND : ValueStatus.OUTSIDE;
    }
    return sensor.withholds(file, row) ? ValueStatus.WITHHELD : ValueStatus.USED;
  }

  /**
   * A cycle's values, by their tiles.
   *
   * @param index the sensor's, among those that have places
   * @param variance for the values that have none of their own
   */
  Map<Integer, FileValues> batches(
      int cycle, int index, double variance, Split tiles, boolean withIdentities) {
    int at = Arrays.binarySearch(cycles, cycle);
    if (at < 0) {
      return Map.of();
    }
    int[] chosen = Arrays.copyOfRange(rows, starts[at], starts[at + 1]);
    int[] sizes = new int[tiles.count()];
    for (int row : chosen) {
      sizes[tile(row, tiles)]++;
    }
    FileValues[] batches = new FileValues[sizes.length];
    Arrays.setAll(batches, tile -> FileValues.ofSize(index, sizes[tile], withIdentities));
    int[] filled = new int[sizes.length];
    long[] written = file.readings().times();
    double time = 0;
    for (int i = 0; i < chosen.length; i++) {
      if (i == 0 || written[chosen[i]] != written[chosen[i - 1]]) {
        time = sensor.times().time(written[chosen[i]]);
      }
      int tile = tile(chosen[i], tiles);
      put(chosen[i], time, variance, batches[tile], filled[tile]++);
    }
    Map<Integer, FileValues> sent = new HashMap<>();
    IntStream.range(0, sizes.length)
        .filter(tile -> sizes[tile] > 0)
        .forEach(tile -> sent.put(tile, batches[tile]));
    return sent;
  }

  /** Equal rows of two files meet in one tile, wherever they lie. */
  private int tile(int row, Split tiles) {
    return nearest[row] >= 0
        ? tiles.partOf(nearest[row])
        : Math.floorMod(file.sample(row), tiles.count());
  }

  private void put(int row, double time, double variance, FileValues batch, int k) {
    double own = file.readings().variance(row);
    batch.times()[k] = time;
    for (int axis = 0; axis < PlacedReadings.AXES; axis++) {
      batch.places()[PlacedReadings.AXES * k + axis] = sensor.coordinate(file, row, axis);
    }
    batch.values()[k] = sensor.factor() * file.readings().values()[row] + sensor.shift();
    batch.variances()[k] = Double.isNaN(own) ? variance : sensor.factor() * sensor.factor() * own;
    batch.statuses()[k] = status(row);
    batch.nearest()[k] = Math.max(-1, nearest[row]);
    if (batch.identities().length > 0) {
      batch.identities()[k] = file.identity(row);
    }
  }
}
