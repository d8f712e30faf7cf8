package org.spindrift.observation;

import java.io.Serializable;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.util.BitSet;
import java.util.List;
import org.spindrift.math.random.Draws;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;
import org.spindrift.settings.Spelling;
import org.spindrift.settings.TextValues;
import org.spindrift.settings.TimeLength;

/**
 * Chooses the values of a sensor that no method may see. The choice depends only on the seed, the
 * sensor, the group, the time and the column: not on the order of rows or on the period read.
 * Replicates are thus withheld together, and none is scored against an estimate that used another.
 *
 * @param key decides the random choice
 */
public record Withholding(
    double share, Block block, BitSet columns, TimeRange period, boolean isDated, long key)
    implements Serializable {
  public static final Key KEY =
      Key.optional(
          "withhold",
          "false",
          "score against these values, and do not use them: true, a share, or { share, block,"
              + " columns, from, until }");

  public static final List<Key> KEYS =
      Key.join(
          TimeRange.KEYS,
          Key.of("share", "1", "the share of the values, or of the blocks"),
          Key.optional("block", "single values", "withhold whole periods of this length"),
          Key.optional(
              "by",
              "single values",
              "of rows with places: withhold whole profiles or tracks, by these columns or by"
                  + " place"),
          Key.optional("columns", "all", "withhold only from these columns"));

  /**
   * The periods that are withheld whole.
   *
   * @param length in microseconds or in the file's numbers; 0 for single values
   * @param months if not 0, the length in months of the zone
   */
  public record Block(double length, int months, ZoneId zone) implements Serializable {
    static final Block NONE = new Block(0, 0, ZoneOffset.UTC);

    static Block read(Section own, boolean isDated, ZoneId zone) {
      if (!isDated) {
        return new Block(own.positive("block"), 0, zone);
      }
      TimeLength length = TimeLength.read(own, "block");
      return new Block(length.micros(), length.months(), zone);
    }

    /** Blocks count from 1970. */
    long index(long date) {
      if (months == 0) {
        return Math.floorDiv(date, (long) length);
      }
      var local = Instant.EPOCH.plus(date, ChronoUnit.MICROS).atZone(zone);
      return Math.floorDiv(local.getLong(ChronoField.PROLEPTIC_MONTH) - 1970 * 12, months);
    }
  }

  /** The sensor has {@code width} values in a row; {@code names} has one for each or for all. */
  public static Withholding read(
      long seed, String name, Section sensor, List<String> names, int width, boolean isDated) {
    long key = Draws.of(seed, name.hashCode(), -1).key();
    BitSet all = new BitSet();
    all.set(0, width);
    if (!sensor.isSection("withhold")) {
      return new Withholding(share(sensor), Block.NONE, all, TimeRange.ALL, isDated, key);
    }
    Section own = sensor.child("withhold").allow(KEYS);
    if (own.has("block") && !own.has("share")) {
      throw own.error("share", "is missing; say what share of the blocks to withhold, as 0.2");
    }
    own.atMostOne("block", "by");
    if (own.has("by")) {
      own.require(
          own.has("share"),
          "share",
          "is missing; say what share of the profiles or tracks to withhold, as 0.2");
      own.expect(
          !own.texts("by").isEmpty(), "by", "place, or the columns that name a profile or track");
      // The sensors of one profile's temperature and salinity then withhold the same profiles.
      key = Draws.of(seed, 0, -1).key();
    }
    ZoneId zone = TimeRange.zone(sensor);
    Block block = own.has("block") ? Block.read(own, isDated, zone) : Block.NONE;
    double share = own.within("share", 0, 1);
    BitSet columns = own.has("columns") ? columns(own, names, width) : all;
    return new Withholding(share, block, columns, TimeRange.read(own, isDated, zone), isDated, key);
  }

  /** What withhold.by lists, if anything. */
  public static List<String> by(Section sensor) {
    return sensor.isSection("withhold") && sensor.child("withhold").has("by")
        ? sensor.child("withhold").texts("by")
        : List.of();
  }

  /** Whether the choice may depend on the seed. */
  public static boolean isRandom(Section sensor) {
    return sensor.isSection("withhold") || share(sensor) % 1 != 0;
  }

  private static double share(Section sensor) {
    if (!sensor.has("withhold")) {
      return 0;
    }
    return Double.isNaN(TextValues.number(sensor.text("withhold")))
        ? (sensor.flag("withhold") ? 1 : 0)
        : sensor.within("withhold", 0, 1);
  }

  private static BitSet columns(Section own, List<String> names, int width) {
    BitSet columns = new BitSet();
    for (String name : own.texts("columns")) {
      String alike = names.stream().filter(name::equalsIgnoreCase).findFirst().orElse(name);
      int column = names.indexOf(names.contains(name) ? name : alike);
      if (column < 0) {
        String advice = Spelling.advice(name, names.stream().limit(30).toList());
        String quoted = TextValues.quoted(name);
        throw own.error("columns", "has %s, which the sensor does not read; %s", quoted, advice);
      }
      columns.set(column, names.size() == width ? column + 1 : width);
    }
    return columns;
  }

  /** The choice for one group, whose name is empty if there are no groups. */
  public Withholding inGroup(String group) {
    long groupKey = Draws.of(key, group.hashCode(), 0).key();
    return new Withholding(share, block, columns, period, isDated, groupKey);
  }

  /** Takes a time as {@link TimeRange} does. */
  public boolean withholds(long time, int column) {
    return share > 0
        && period.contains(time)
        && columns.get(column)
        && (block.length > 0 ? isChosenBlock(time) : uniform(time, column) < share);
  }

  /** For a row that has a place. Rows with an equal {@code unit} are withheld together. */
  public boolean withholdsPlaced(long time, long unit) {
    return share > 0
        && period.contains(time)
        && (block.length > 0 ? isChosenBlock(time) : uniform(unit, 0) < share);
  }

  /** Stratified: one of every 1 / share successive blocks, so a short series meets its share. */
  private boolean isChosenBlock(long time) {
    double index =
        isDated
            ? (double) block.index(time)
            : Math.floor(TextValues.numberOf(time) / block.length + 1e-9);
    double stratum = Math.floor(index * share + 1e-9);
    double first = Math.ceil((stratum - 1e-9) / share);
    double count = Math.ceil((stratum + 1 - 1e-9) / share) - first;
    return index == first + Math.floor(count * uniform((long) stratum, -1));
  }

  private double uniform(long time, int column) {
    return (Draws.of(Draws.of(time, column, 0).key() ^ key, 0, 0).key() >>> 11) * 0x1p-53;
  }
}
