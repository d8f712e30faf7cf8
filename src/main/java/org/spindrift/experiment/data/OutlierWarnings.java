package org.spindrift.experiment.data;

import static org.spindrift.settings.TextValues.quoted;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.spindrift.io.table.Outliers;
import org.spindrift.io.table.Readings;
import org.spindrift.io.table.SortedReadings;
import org.spindrift.settings.InputWarnings;
import org.spindrift.settings.Section;
import org.spindrift.settings.TextValues;

/**
 * Names the {@link Outliers} of a sensor or a model's table, with their place and the key that sets
 * them missing.
 *
 * @param readings as the files have them, before any unit is converted
 */
record OutlierWarnings(Section section, Readings readings, ModelClock clock) {
  private static final int MAX_COLUMNS = 3;
  private static final int MAX_CODES = 5;

  /** For a model's table, in which 0 is an input that is switched off. */
  static void addOfTable(
      Section section, Readings readings, SortedReadings sorted, ModelClock clock) {
    new OutlierWarnings(section, readings, clock)
        .of(Map.of("", sorted), 0)
        .forEach(InputWarnings::add);
    if (sorted.duplicatesDropped() > 0) {
      section.warn(
          "file",
          "has %s, equal to another in time and value; each counts once",
          SensorWarnings.counted(sorted.duplicatesDropped(), "duplicate row"));
    }
  }

  /** Examines these rows of a file that has one value in each. */
  List<String> ofRows(int[] rows) {
    return isComplete() ? List.of() : inColumns(new int[][] {rows}, real(), 1);
  }

  private boolean isComplete() {
    return section.has("missing") && section.texts("missing").isEmpty();
  }

  private double[] real() {
    return section.texts("not-missing").stream().mapToDouble(TextValues::number).toArray();
  }

  /** Examines each column as a whole, and then in each group, whose scale may be its own. */
  List<String> of(Map<String, SortedReadings> groups, double... alsoReal) {
    if (isComplete()) {
      return List.of();
    }
    double[] real = ArrayUtils.addAll(real(), alsoReal);
    List<String> warnings = inColumns(cellsByColumn(groups.values()), real, 1);
    if (warnings.isEmpty() && groups.size() > 1) {
      groups
          .values()
          .forEach(
              group ->
                  warnings.addAll(inColumns(cellsByColumn(List.of(group)), real, groups.size())));
    }
    if (warnings.size() <= MAX_COLUMNS) {
      return warnings;
    }
    String rest = SensorWarnings.counted(warnings.size() - MAX_COLUMNS, "more column");
    List<String> first = new ArrayList<>(warnings.subList(0, MAX_COLUMNS));
    first.add(
        "Such values are in %s or groups that %s reads.".formatted(rest, section.path("file")));
    return first;
  }

  private List<String> inColumns(int[][] columns, double[] real, int repeats) {
    double[] values = readings.values();
    List<String> warnings = new ArrayList<>();
    for (int column = 0; column < columns.length; column++) {
      int[] cells =
          real.length == 0
              ? columns[column]
              : Arrays.stream(columns[column]).filter(at -> !isAmong(real, values[at])).toArray();
      Optional<Outliers> far =
          Outliers.find(
              cells.length,
              i -> values[cells[i]],
              (int) Math.min(Integer.MAX_VALUE, (long) repeats * columns.length));
      // An angle that is within a turn of 0 is never far, though 1 may stand among 359s.
      double period = section.has("period") ? section.positive("period") : -1;
      int[] found =
          far.stream()
              .flatMapToInt(
                  range ->
                      Arrays.stream(cells)
                          .filter(
                              at -> range.includes(values[at]) && Math.abs(values[at]) > period))
              .sorted()
              .toArray();
      if (found.length > 0) {
        warnings.add(sentence(column, far.orElseThrow(), found));
      }
    }
    return warnings;
  }

  private static boolean isAmong(double[] numbers, double value) {
    for (double number : numbers) {
      if (value == number || value == (float) number) {
        return true;
      }
    }
    return false;
  }

  /** All the cells of a grid's variable are one column. */
  private int[][] cellsByColumn(Collection<SortedReadings> groups) {
    int[] cells =
        groups.size() == 1
            ? groups.iterator().next().cells()
            : groups.stream().flatMapToInt(group -> IntStream.of(group.cells())).toArray();
    int[] counts = new int[readings.origin().columns().size()];
    if (counts.length == 1) {
      return new int[][] {cells};
    }
    for (int cell : cells) {
      counts[readings.column(cell)]++;
    }
    int[][] columns = new int[counts.length][];
    Arrays.setAll(columns, column -> new int[counts[column]]);
    for (int cell : cells) {
      int column = readings.column(cell);
      columns[column][--counts[column]] = cell;
    }
    return columns;
  }

  private String sentence(int column, Outliers far, int[] found) {
    double[] values = readings.values();
    List<String> codes =
        Arrays.stream(found)
            .mapToDouble(at -> values[at])
            .distinct()
            .limit(MAX_CODES)
            .mapToObj(Outliers::digits)
            .toList();
    int row = found[0] / readings.rowSize();
    return InputWarnings.distorting(
        "%s: %s has %s at time %s%s, far outside the rest of its values, which lie from %s to %s."
            + " List a code for a fault in %s, as missing = [%s], or a real value in not-missing.",
        readings.origin().place().apply(row) + readings.origin().index().apply(found[0]),
        (section.has("variable") ? "variable " : "column ")
            + quoted(readings.origin().columns().get(column)),
        codes.get(0),
        clock.format(readings.times()[row]),
        found.length > 1
            ? " (the first of " + SensorWarnings.counted(found.length, "such value") + ")"
            : "",
        Outliers.digits(far.least()),
        Outliers.digits(far.most()),
        section.path("missing"),
        String.join(", ", codes));
  }
}
