package org.spindrift.experiment.data;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.spindrift.experiment.SensorSummary;
import org.spindrift.io.table.Readings;
import org.spindrift.io.table.SortedReadings;
import org.spindrift.observation.TimeRange;
import org.spindrift.settings.CanonicalText;
import org.spindrift.settings.Section;

/** Words what was understood of one sensor's files. */
record SensorDescription(SensorData supply, ModelClock clock) {
  private static final int MOST_LISTED = 8;
  private static final int STEPS_SAMPLED = 10_001;

  /** A step longer than this many usual ones is a gap. Months differ by less. */
  private static final double GAP = 1.5;

  SensorSummary account() {
    Readings.Origin origin = supply.readings().origin();
    List<String> lines =
        new ArrayList<>(List.of(origin.format(), columns(), rows(), steps(), values()));
    if (supply.isGrouped()) {
      IntSummaryStatistics sizes = tracks().mapToInt(SortedReadings::size).summaryStatistics();
      lines.add(
          String.format(
              Locale.ROOT,
              "groups: %,d, of %,d to %,d rows: %s",
              sizes.getCount(),
              sizes.getMin(),
              sizes.getMax(),
              listed(supply.tracks().keySet())));
    }
    return new SensorSummary(supply.name(), origin.columns(), origin.units(), List.copyOf(lines));
  }

  private Stream<SortedReadings> tracks() {
    return supply.tracks().values().stream();
  }

  private String columns() {
    List<String> names = supply.readings().origin().columns();
    List<String> units = supply.readings().origin().units();
    return "columns: "
        + listed(
            IntStream.range(0, Math.min(names.size(), MOST_LISTED + 1))
                .mapToObj(
                    i ->
                        names.get(i)
                            + (i < units.size() && !units.get(i).isEmpty()
                                ? " (" + units.get(i) + ")"
                                : ""))
                .toList());
  }

  private String rows() {
    Readings readings = supply.readings();
    TimeRange period = TimeRange.read(supply.section(), readings.isDated());
    long inside = Arrays.stream(readings.times()).filter(period::contains).count();
    long kept = tracks().mapToLong(SortedReadings::size).sum();
    return String.format(
            Locale.ROOT,
            "rows: %,d, from %s to %s",
            kept,
            clock.shown(tracks().mapToLong(track -> track.times()[0]).min().orElseThrow()),
            clock.shown(
                tracks().mapToLong(track -> track.times()[track.size() - 1]).max().orElseThrow()))
        + more(readings.rows() - inside, "more outside from and until")
        + more(inside - kept, "more merged with a row of the same time");
  }

  private String steps() {
    double[] sample =
        tracks()
            .flatMapToDouble(
                track ->
                    IntStream.range(1, track.size())
                        .mapToDouble(i -> clock.between(track.times()[i - 1], track.times()[i])))
            .filter(step -> step > 0)
            .limit(STEPS_SAMPLED)
            .sorted()
            .toArray();
    double usual = sample.length == 0 ? 0 : sample[(sample.length - 1) / 2];
    long gaps = 0;
    long repeats = 0;
    double longest = 0;
    long after = 0;
    for (SortedReadings track : supply.tracks().values()) {
      for (int i = 1; i < track.size(); i++) {
        double step = clock.between(track.times()[i - 1], track.times()[i]);
        repeats += step == 0 ? 1 : 0;
        gaps += step > GAP * usual ? 1 : 0;
        if (step > longest) {
          longest = step;
          after = track.times()[i - 1];
        }
      }
    }
    return (gaps == 0
            ? "gaps: none"
            : String.format(
                Locale.ROOT,
                "gaps: %,d, the longest %s after %s",
                gaps,
                length(longest),
                clock.shown(after)))
        + (usual > 0 ? "; the usual step is " + length(usual) : "")
        + more(repeats, "times repeat with other values");
  }

  private String values() {
    long all = tracks().mapToLong(track -> track.values().length).sum();
    long missing = tracks().mapToLong(track -> countMissing(track.values())).sum();
    long filtered = supply.readings().origin().filtered();
    return String.format(Locale.ROOT, "values: %,d present, %,d missing", all - missing, missing)
        + (filtered > 0
            ? String.format(Locale.ROOT, " (quality removed %,d from the files)", filtered)
            : "")
        + more(tracks().mapToLong(track -> track.withheld().cardinality()).sum(), "withheld")
        + more(
            tracks()
                .mapToLong(track -> track.variances().length - countMissing(track.variances()))
                .sum(),
            "with an error of their own");
  }

  private static long countMissing(double[] values) {
    return Arrays.stream(values).filter(Double::isNaN).count();
  }

  private String length(double stretch) {
    if (clock.isDated()) {
      for (TimeUnit unit :
          List.of(TimeUnit.DAYS, TimeUnit.HOURS, TimeUnit.MINUTES, TimeUnit.SECONDS)) {
        double count = stretch / (double) unit.toMicros(1);
        if (count >= 1 || unit == TimeUnit.SECONDS) {
          String word = Section.word(unit);
          return rounded(count) + " " + (count == 1 ? word.substring(0, word.length() - 1) : word);
        }
      }
    }
    return rounded(stretch);
  }

  private static String rounded(double number) {
    return CanonicalText.plain(
        Double.isFinite(number)
            ? new BigDecimal(number).round(new MathContext(4)).doubleValue()
            : number);
  }

  private static String listed(Collection<String> names) {
    return names.stream().limit(MOST_LISTED).collect(Collectors.joining(", "))
        + (names.size() > MOST_LISTED ? ", ..." : "");
  }

  private static String more(long count, String what) {
    return count == 0 ? "" : String.format(Locale.ROOT, "; %,d %s", count, what);
  }
}
