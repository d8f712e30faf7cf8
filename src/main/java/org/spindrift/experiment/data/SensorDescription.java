package org.spindrift.experiment.data;

import static org.spindrift.settings.CanonicalText.plain;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.spindrift.io.table.Readings;
import org.spindrift.io.table.SortedReadings;
import org.spindrift.observation.TimeRange;
import org.spindrift.observation.Withholding;
import org.spindrift.settings.Section;

/** Puts into words what was read from one sensor's files. */
record SensorDescription(SensorData sensor, ModelClock clock) {
  private static final int MOST_LISTED = 8;
  private static final int STEPS_SAMPLED = 10_001;

  /** A step longer than this many usual ones is a gap. Months differ by less. */
  private static final double GAP = 1.5;

  SensorSummary summary() {
    Readings.Origin origin = sensor.readings().origin();
    List<String> lines =
        new ArrayList<>(List.of(origin.format(), columns(origin), rows(), steps(), values()));
    if (sensor.isGrouped()) {
      IntSummaryStatistics sizes = groups().mapToInt(SortedReadings::size).summaryStatistics();
      lines.add(
          format(
                  "groups: %,d, of %,d to %,d rows: ",
                  sizes.getCount(), sizes.getMin(), sizes.getMax())
              + listed(sensor.groups().keySet()));
    }
    return new SensorSummary(
        sensor.name(),
        origin.columns(),
        origin.units(),
        List.copyOf(lines),
        new SensorWarnings(sensor, clock).all());
  }

  private Stream<SortedReadings> groups() {
    return sensor.groups().values().stream();
  }

  static String columns(Readings.Origin origin) {
    List<String> names = new ArrayList<>(origin.columns());
    for (int i = 0; i < Math.min(names.size(), origin.units().size()); i++) {
      String unit = origin.units().get(i);
      names.set(i, names.get(i) + (unit.isEmpty() ? "" : " (" + unit + ")"));
    }
    return "columns: " + listed(names);
  }

  private String rows() {
    Readings readings = sensor.readings();
    TimeRange period = TimeRange.read(sensor.section(), readings.isDated());
    LongSummaryStatistics inside =
        Arrays.stream(readings.times()).filter(period::contains).summaryStatistics();
    long kept = groups().mapToLong(SortedReadings::size).sum();
    String span = clock.format(inside.getMin()) + " to " + clock.format(inside.getMax());
    return format("rows: %,d, from %s", kept, span)
        + more(readings.rows() - inside.getCount(), "more outside from and until")
        + more(inside.getCount() - kept, "more merged with a row of the same time");
  }

  private String steps() {
    double[] sample =
        groups()
            .map(SortedReadings::times)
            .flatMapToDouble(
                times ->
                    IntStream.range(1, times.length)
                        .mapToDouble(i -> clock.between(times[i - 1], times[i])))
            .filter(step -> step > 0)
            .limit(STEPS_SAMPLED)
            .sorted()
            .toArray();
    double usual = sample.length == 0 ? 0 : sample[(sample.length - 1) / 2];
    long gaps = 0;
    long replicates = 0;
    double longest = 0;
    long after = 0;
    for (SortedReadings group : sensor.groups().values()) {
      long[] times = group.times();
      for (int i = 1; i < times.length; i++) {
        double step = clock.between(times[i - 1], times[i]);
        replicates += step == 0 ? 1 : 0;
        gaps += step > GAP * usual ? 1 : 0;
        if (step > longest) {
          longest = step;
          after = times[i - 1];
        }
      }
    }
    return (gaps == 0
            ? "gaps: none"
            : format(
                "gaps: %,d, the longest %s after %s", gaps, length(longest), clock.format(after)))
        + (usual > 0 ? "; the usual step is " + length(usual) : "")
        + more(replicates, replicates == 1 ? "row is a replicate" : "rows are replicates");
  }

  private String values() {
    Readings readings = sensor.readings();
    long present = groups().mapToLong(group -> group.cells().length).sum();
    long missing = groups().mapToLong(SortedReadings::size).sum() * readings.width() - present;
    long withheld = 0;
    long withOwnError = 0;
    for (String name : sensor.groups().keySet()) {
      Withholding withholding = sensor.withholding().inGroup(name);
      for (int cell : sensor.group(name).cells()) {
        withheld += sensor.isWithheld(cell, withholding) ? 1 : 0;
        withOwnError += Double.isNaN(readings.variance(cell)) ? 0 : 1;
      }
    }
    long filtered = readings.origin().filtered();
    return format("values: %,d present, %,d missing", present, missing)
        + (filtered > 0 ? format(" (quality removed %,d from the files)", filtered) : "")
        + more(withheld, "withheld")
        + more(withOwnError, "with an error of their own");
  }

  /** Takes microseconds if the times are dates. */
  private String length(double span) {
    if (!clock.isDated()) {
      return rounded(span);
    }
    TimeUnit unit =
        Stream.of(TimeUnit.DAYS, TimeUnit.HOURS, TimeUnit.MINUTES)
            .filter(each -> span >= (double) each.toMicros(1))
            .findFirst()
            .orElse(TimeUnit.SECONDS);
    double count = span / (double) unit.toMicros(1);
    String plural = Section.word(unit);
    return rounded(count) + " " + (count == 1 ? plural.substring(0, plural.length() - 1) : plural);
  }

  static String rounded(double number) {
    return plain(
        Double.isFinite(number)
            ? new BigDecimal(number).round(new MathContext(4)).doubleValue()
            : number);
  }

  private static String listed(Collection<String> names) {
    String first = String.join(", ", names.stream().limit(MOST_LISTED).toList());
    return names.size() > MOST_LISTED ? first + ", ..." : first;
  }

  static String format(String pattern, Object... arguments) {
    return String.format(Locale.ROOT, pattern, arguments);
  }

  static String more(long count, String what) {
    return count == 0 ? "" : format("; %,d %s", count, what);
  }
}
