package org.spindrift.experiment.read;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.spindrift.io.table.Readings;
import org.spindrift.io.table.SortedReadings;
import org.spindrift.math.random.Draws;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;
import org.spindrift.settings.Spelling;
import org.spindrift.settings.TextValues;

/**
 * Which of a sensor's values no method may see. The choice depends on the seed, the sensor, the
 * group, the time and the column alone, and so not on the order of rows or on the period read.
 *
 * @param block the length of a block in microseconds or in the file's numbers; 0 for single values
 */
public record Withholding(
    double share, double block, BitSet columns, Period period, boolean isDated, long key) {
  static final Key KEY =
      Key.optional(
          "withhold",
          "false",
          "score against these values, and do not use them: true, a share, or { share, block,"
              + " columns, from, until }");

  public static final List<Key> KEYS =
      Key.join(
          Period.KEYS,
          Key.of("share", "1", "the share of the values, or of the blocks"),
          Key.optional("block", "single values", "withhold whole stretches of this length"),
          Key.optional("columns", "all", "withhold only from these columns"));

  static Withholding read(Section root, String name, Section sensor, Readings readings) {
    Section own = sensor.isSection("withhold") ? sensor.child("withhold").allow(KEYS) : null;
    long key = Draws.of(root.anyWhole("seed"), name.hashCode(), -1).key();
    BitSet all = new BitSet();
    all.set(0, readings.width());
    if (own == null) {
      return new Withholding(
          share(sensor),
          0,
          all,
          new Period(Long.MIN_VALUE, Long.MAX_VALUE),
          readings.isDated(),
          key);
    }
    if (own.has("block") && !own.has("share")) {
      throw own.error("share", "is missing; say what share of the blocks to withhold, as 0.2");
    }
    double block =
        !own.has("block")
            ? 0
            : readings.isDated() ? Clock.length(own, "block") : own.positive("block");
    return new Withholding(
        own.within("share", 0, 1),
        block,
        own.has("columns") ? columns(own, readings) : all,
        Period.read(own, readings.isDated()),
        readings.isDated(),
        key);
  }

  /** Whether the seed has a say. */
  static boolean isRandom(Section sensor) {
    return sensor.isSection("withhold") || (sensor.has("withhold") && share(sensor) % 1 != 0);
  }

  private static double share(Section sensor) {
    if (!sensor.has("withhold")) {
      return 0;
    }
    return Double.isNaN(TextValues.number(sensor.text("withhold")))
        ? (sensor.flag("withhold") ? 1 : 0)
        : sensor.within("withhold", 0, 1);
  }

  private static BitSet columns(Section own, Readings readings) {
    List<String> names = readings.origin().columns();
    BitSet columns = new BitSet();
    for (String name : own.texts("columns")) {
      int column =
          names.contains(name)
              ? names.indexOf(name)
              : IntStream.range(0, names.size())
                  .filter(i -> names.get(i).equalsIgnoreCase(name))
                  .findFirst()
                  .orElseThrow(
                      () ->
                          own.error(
                              "columns",
                              "has %s, which the sensor does not read; %s"
                                  .formatted(
                                      TextValues.quoted(name),
                                      Spelling.advice(name, names.stream().limit(30).toList()))));
      columns.set(column, names.size() == readings.width() ? column + 1 : readings.width());
    }
    return columns;
  }

  /** Adds to the track's withheld values. */
  void apply(SortedReadings track, String group) {
    if (share == 0 || track.size() == 0) {
      return;
    }
    int width = track.values().length / track.size();
    long groupKey = Draws.of(key, group.hashCode(), 0).key();
    for (int row = 0; row < track.size(); row++) {
      long time = track.times()[row];
      if (period.holds(time) && (block == 0 || isChosenBlock(groupKey, time))) {
        for (int column = columns.nextSetBit(0);
            column >= 0;
            column = columns.nextSetBit(column + 1)) {
          if (!Double.isNaN(track.values()[row * width + column])
              && (block > 0 || uniform(groupKey, time, column) < share)) {
            track.withheld().set(row * width + column);
          }
        }
      }
    }
  }

  /**
   * One block is drawn from every 1 / share in a row, so that even a short series meets its share.
   */
  private boolean isChosenBlock(long groupKey, long time) {
    double index =
        isDated
            ? (double) Math.floorDiv(time, (long) block)
            : Math.floor(TextValues.numberOf(time) / block + 1e-9);
    double stratum = Math.floor(index * share + 1e-9);
    double first = Math.ceil((stratum - 1e-9) / share);
    double count = Math.ceil((stratum + 1 - 1e-9) / share) - first;
    return index == first + Math.floor(count * uniform(groupKey, (long) stratum, -1));
  }

  private static double uniform(long groupKey, long time, int column) {
    return (Draws.of(Draws.of(time, column, 0).key() ^ groupKey, 0, 0).key() >>> 11) * 0x1p-53;
  }
}
