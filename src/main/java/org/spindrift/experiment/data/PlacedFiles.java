package org.spindrift.experiment.data;

import java.io.Serializable;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.SparseExchange;
import org.spindrift.blocks.Split;
import org.spindrift.blocks.Workspace;
import org.spindrift.geometry.Geometry;
import org.spindrift.geometry.Interpolator;
import org.spindrift.geometry.Interpolators;
import org.spindrift.io.files.SoftCache;
import org.spindrift.io.table.SortedReadings;
import org.spindrift.observation.placed.FileValues;
import org.spindrift.observation.placed.PlacedSource;
import org.spindrift.observation.placed.PlacedValues;
import org.spindrift.observation.placed.TileBuilder;

/**
 * Reads a cycle's placed values: a block for each file that has some, and then an exchange to the
 * tiles.
 */
final class PlacedFiles implements PlacedSource {
  private static final SoftCache<List<Object>, LocatedRows> LOCATED = new SoftCache<>();
  private static final SoftCache<List<Object>, Interpolator> INTERPOLATORS = new SoftCache<>();

  private final Locator locator;
  private final List<Part> parts;
  private final long[] digests;
  private final int largestBatch;

  /** One file of one sensor, whose values lie in the cycles from {@code first} to {@code last}. */
  record Part(int sensor, PlacedReader.CheckedFile file, int first, int last)
      implements Serializable {}

  /**
   * Finds the rows of the sensors' files in the state.
   *
   * @param id tells it and its copies in tasks from every other, in the caches
   */
  record Locator(long id, List<PlacedSensor> sensors, Geometry geometry) implements Serializable {
    Locator(List<PlacedSensor> sensors, Geometry geometry) {
      this(ThreadLocalRandom.current().nextLong(), List.copyOf(sensors), geometry);
    }

    Interpolator interpolator(int sensor) {
      int field = sensors.get(sensor).field();
      return INTERPOLATORS.get(List.of(id, field), () -> Interpolators.of(geometry, field));
    }

    LocatedRows rows(int index, PlacedReader.CheckedFile file) {
      PlacedSensor sensor = sensors.get(index);
      return LOCATED.get(
          List.of(id, index, file.location().toString()),
          () -> new LocatedRows(sensor, sensor.reader().rows(file), interpolator(index)));
    }

    private PlacedValues tile(List<FileValues> batches) {
      TileBuilder tile = new TileBuilder(geometry);
      for (int from = 0, to = 0; from < batches.size(); from = to) {
        int index = batches.get(from).sensor();
        while (to < batches.size() && batches.get(to).sensor() == index) {
          to++;
        }
        PlacedSensor sensor = sensors.get(index);
        tile.add(
            batches.subList(from, to),
            sensor.entry(),
            interpolator(index),
            sensor.scale(),
            sensor.merges());
      }
      return tile.build();
    }
  }

  /**
   * {@code parts} are in the order of their sensors, and {@code digests} has one for each cycle.
   */
  PlacedFiles(Locator locator, List<Part> parts, long[] digests, int largestBatch) {
    this.locator = locator;
    this.parts = List.copyOf(parts);
    this.digests = digests;
    this.largestBatch = largestBatch;
  }

  @Override
  public Blocks<PlacedValues> read(int cycle, double[] variances, Workspace workspace) {
    // The tasks get this and the cycle's files, and nothing that grows with the cycles' rows.
    Locator shipped = locator;
    Split tiles = PlacedValues.tiles(geometry().size());
    List<Part> read =
        parts.stream().filter(part -> part.first <= cycle && cycle <= part.last).toList();
    if (read.isEmpty()) {
      return workspace.create(tiles.count(), index -> shipped.tile(List.of()));
    }
    int[] files = new int[shipped.sensors.size()];
    read.forEach(part -> files[part.sensor]++);
    double[] usual =
        shipped.sensors.stream().mapToDouble(each -> variances[each.entry()]).toArray();
    return workspace
        .create(read.size(), index -> read.get(index))
        .exchange(
            new SparseExchange<Part, FileValues>(
                tiles.count(),
                (index, part) -> {
                  LocatedRows rows = shipped.rows(part.sensor, part.file);
                  boolean mayRepeat =
                      files[part.sensor] > 1
                          && rows.sensor.duplicates() != SortedReadings.Duplicates.KEEP;
                  return rows.batches(cycle, part.sensor, usual[part.sensor], tiles, mayRepeat);
                }))
        .map((index, batches) -> shipped.tile(batches));
  }

  @Override
  public int largestBatch() {
    return largestBatch;
  }

  @Override
  public long digest(int cycle) {
    return digests[cycle - 1];
  }

  @Override
  public Geometry geometry() {
    return locator.geometry;
  }
}
