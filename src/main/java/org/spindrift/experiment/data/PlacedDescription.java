package org.spindrift.experiment.data;

import static org.spindrift.experiment.data.SensorDescription.format;
import static org.spindrift.experiment.data.SensorDescription.more;
import static org.spindrift.experiment.data.SensorWarnings.counted;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.spindrift.geometry.Geometry;
import org.spindrift.geometry.GridGeometry;
import org.spindrift.io.table.PlacedReadings;
import org.spindrift.io.table.Readings;
import org.spindrift.io.table.SortedReadings;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.observation.placed.LongIndex;
import org.spindrift.observation.placed.ValueStatus;
import org.spindrift.observation.sensor.SensorDefinition;
import org.spindrift.settings.InputWarnings;
import org.spindrift.settings.Section;

/** Counts what becomes of the rows of a sensor that have places, and puts that into words. */
final class PlacedDescription {
  private static final int MOST_FAR = 3;

  /** In standard deviations. */
  private static final double FAR = 20;

  /** So many rows are remembered, to count those that another file repeats. */
  private static final int MOST_REMEMBERED = 1 << 21;

  private final String name;
  private final Section section;
  private final Readings outline;
  private final ModelClock clock;
  private final Geometry geometry;
  private final boolean hasDepth;
  private final List<String> far = new ArrayList<>();
  private final Map<ValueStatus, long[]> statuses = new EnumMap<>(ValueStatus.class);
  private final double[] least = Vectors.filled(PlacedReadings.AXES, Double.POSITIVE_INFINITY);
  private final double[] most = Vectors.filled(PlacedReadings.AXES, Double.NEGATIVE_INFINITY);
  private final LongIndex seen = new LongIndex();
  private final DoubleSummaryStatistics inside = new DoubleSummaryStatistics();
  private final double variance;
  private final int component;
  private long values;
  private long missing;
  private long unplaced;
  private long outsidePeriod;
  private long kept;
  private long dropped;
  private long withOwnError;

  PlacedDescription(
      SensorDefinition sensor,
      Readings outline,
      ModelClock clock,
      Geometry geometry,
      boolean hasDepth) {
    name = sensor.name();
    section = sensor.section();
    variance = sensor.observationModel().noise().variances()[0];
    component = sensor.observationModel().matrix().heaviestColumn(0);
    this.outline = outline;
    this.clock = clock;
    this.geometry = geometry;
    this.hasDepth = hasDepth;
  }

  void add(LocatedRows located) {
    Readings readings = located.file.readings();
    missing += located.missing;
    unplaced += located.unplaced;
    outsidePeriod += located.outsidePeriod;
    kept += located.keepsDuplicates ? located.duplicates : 0;
    dropped += located.keepsDuplicates ? 0 : located.duplicates;
    boolean mayRepeat =
        located.sensor.reader().peers().size() > 1
            && located.sensor.duplicates() != SortedReadings.Duplicates.KEEP;
    boolean hasVariance = section.has("variance") || readings.variances().length == 0;
    int earlier = seen.size();
    for (int row : located.rows) {
      if (mayRepeat
          && seen.size() < MOST_REMEMBERED
          && seen.add(located.file.identity(row)) < earlier) {
        dropped++;
      } else {
        addRow(located, row, hasVariance);
      }
    }
    if (far.size() < MOST_FAR) {
      far.addAll(new OutlierWarnings(section, readings, clock).ofRows(located.rows));
    }
  }

  private void addRow(LocatedRows located, int row, boolean hasVariance) {
    Readings readings = located.file.readings();
    values++;
    ValueStatus status = located.status(row);
    statuses.computeIfAbsent(status, any -> new long[1])[0]++;
    if (status == ValueStatus.USED) {
      inside.accept(located.sensor.factor() * readings.values()[row] + located.sensor.shift());
    }
    if (!Double.isNaN(readings.variance(row))) {
      withOwnError++;
    } else if (!hasVariance) {
      throw section.error(
          "variance",
          "is missing, and the value at %s has no error of its own; set it for such values",
          readings.origin().place().apply(row));
    }
    for (int axis = 0; axis < least.length; axis++) {
      double coordinate = located.sensor.coordinate(located.file, row, axis);
      least[axis] = Math.min(least[axis], coordinate);
      most[axis] = Math.max(most[axis], coordinate);
    }
  }

  /** Warns if two sensors of one field, in one region, read values that cannot both be right. */
  void compareWith(PlacedDescription other) {
    double gap =
        Math.max(inside.getMin() - other.inside.getMax(), other.inside.getMin() - inside.getMax());
    double width =
        Math.max(inside.getMax() - inside.getMin(), other.inside.getMax() - other.inside.getMin());
    // A surface sensor has no depths, and is compared only with another.
    boolean overlap =
        IntStream.range(0, least.length)
            .allMatch(
                axis ->
                    Double.isNaN(least[axis])
                        ? Double.isNaN(other.least[axis])
                        : least[axis] <= other.most[axis] && other.least[axis] <= most[axis]);
    if (component == other.component
        && overlap
        && isComparable()
        && other.isComparable()
        && gap > Math.max(width, FAR * Math.sqrt(variance + other.variance))) {
      InputWarnings.add(
          InputWarnings.distorting(
              "Sensors %s and %s see one field in one region, but one reads %s and the other %s. If"
                  + " their units differ, set each sensor's units; for an offset, set bias.",
              name,
              other.name,
              range(inside.getMin(), inside.getMax()),
              range(other.inside.getMin(), other.inside.getMax())));
    }
  }

  private boolean isComparable() {
    return inside.getCount() >= 3 && !section.has("bias") && !section.has("scale");
  }

  private long count(ValueStatus status) {
    return statuses.getOrDefault(status, new long[1])[0];
  }

  SensorSummary summary() {
    Readings.Origin origin = outline.origin();
    long[] times = outline.times();
    List<String> lines =
        List.of(
            origin.format(),
            SensorDescription.columns(origin),
            format(
                    "rows: %,d, from %s to %s",
                    values + missing + unplaced,
                    clock.format(times[0]),
                    clock.format(times[times.length - 1]))
                + more(outsidePeriod, "more outside from and until")
                + more(unplaced, "without a place"),
            "places: " + ranges(),
            format("values: %,d present, %,d missing", values, missing)
                + more(count(ValueStatus.OUTSIDE), "outside the grid")
                + more(count(ValueStatus.LAND), "on land")
                + more(count(ValueStatus.WITHHELD), "withheld")
                + more(withOwnError, "with an error of their own"));
    return new SensorSummary(name, origin.columns(), origin.units(), lines, warnings());
  }

  private String ranges() {
    List<String> axes =
        geometry.axes() == 3 ? List.of("latitude", "longitude", "depth") : List.of("x", "y");
    return values == 0
        ? "none"
        : IntStream.range(0, axes.size())
            .filter(axis -> !Double.isNaN(least[axis]))
            .mapToObj(axis -> axes.get(axis) + " " + range(least[axis], most[axis]))
            .collect(Collectors.joining(", "));
  }

  private static String range(double from, double to) {
    return SensorDescription.rounded(from) + " to " + SensorDescription.rounded(to);
  }

  private List<String> warnings() {
    List<String> warnings = new ArrayList<>(far);
    long outside = count(ValueStatus.OUTSIDE);
    long land = count(ValueStatus.LAND);
    if (values == 0) {
      warnings.add(
          format(
              "Sensor %s has no value with a place, so it corrects nothing; check its file and its"
                  + " keys.",
              name));
    } else if (outside + land == values) {
      warnings.add(
          InputWarnings.distorting(
              "Sensor %s corrects nothing: of its %s, %,d are outside the grid and %,d on land."
                  + " They lie at %s%s; %s.",
              name, counted(values, "value"), outside, land, ranges(), extent(), likelyCause()));
    } else if (outside + land > 0) {
      warnings.add(
          format(
              "Sensor %s leaves out %,d of its %s: %,d outside the grid, and %,d on land or below"
                  + " the floor.",
              name, outside + land, counted(values, "value"), outside, land));
    }
    if (!hasDepth && most[2] > least[2]) {
      warnings.add(
          InputWarnings.distorting(
              "Sensor %s has depths from %s, and its field has no levels, so all its values see the"
                  + " one that there is; check %s.",
              name, range(least[2], most[2]), section.path("field")));
    }
    String equal =
        ", equal to another in time, place and value; if such rows are %s, set "
            + section.path("duplicates")
            + " = %s";
    add(warnings, "drops", unplaced, "row", " without a place");
    add(warnings, "keeps", kept, "duplicate row", equal.formatted("copies", "drop"));
    add(warnings, "drops", dropped, "duplicate row", equal.formatted("replicates", "keep"));
    add(warnings, "leaves out", outsidePeriod, "row", " outside the period of from and until");
    add(
        warnings,
        "drops",
        outline.origin().filtered(),
        "value",
        " that " + section.path("quality") + " does not keep");
    return List.copyOf(warnings);
  }

  private String extent() {
    if (!(geometry instanceof GridGeometry grid)) {
      return "";
    }
    return ", and the grid at latitude %s, longitude %s"
        .formatted(
            range(grid.layout().mesh().latitudes()), range(grid.layout().mesh().longitudes()));
  }

  private static String range(double[] axis) {
    var all = Arrays.stream(axis).filter(Double::isFinite).summaryStatistics();
    return range(all.getMin(), all.getMax());
  }

  private String likelyCause() {
    if (geometry.axes() < 3) {
      return "x and y may be swapped, or in another unit than model.geometry";
    }
    return count(ValueStatus.LAND) > 0
        ? "their depths may be in another unit than the levels, or the grid's mask may be reversed"
        : "latitude and longitude may be swapped, or have the wrong sign or unit, or the depths may"
            + " lie below the last level";
  }

  private void add(List<String> warnings, String verb, long count, String noun, String rest) {
    if (count > 0) {
      warnings.add("Sensor %s %s %s%s.".formatted(name, verb, counted(count, noun), rest));
    }
  }
}
