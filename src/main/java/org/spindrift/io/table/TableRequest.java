package org.spindrift.io.table;

import java.nio.charset.Charset;
import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.spindrift.settings.TextValues;

/**
 * What to read from a table. Columns are given by name, or by number from 1.
 *
 * @param columns empty for all that have no other use
 * @param pivot for a long table, the column of names and that of values; otherwise empty
 * @param groupBy the columns that together name a row's series
 */
public record TableRequest(
    Dialect dialect,
    Time time,
    List<String> columns,
    List<String> pivot,
    Missing missing,
    Errors errors,
    Quality quality,
    List<String> groupBy,
    Places places) {

  /** For rows that have no place. */
  public TableRequest(
      Dialect dialect,
      Time time,
      List<String> columns,
      List<String> pivot,
      Missing missing,
      Errors errors,
      Quality quality,
      List<String> groupBy) {
    this(dialect, time, columns, pivot, missing, errors, quality, groupBy, Places.NONE);
  }

  /** The same, with each row's place. */
  public TableRequest with(Places others) {
    return new TableRequest(
        dialect, time, columns, pivot, missing, errors, quality, groupBy, others);
  }

  /**
   * Where each row lies.
   *
   * @param keys the key that names each of the columns, as latitude
   * @param labels the columns that together name a row's profile or track
   */
  public record Places(List<String> keys, List<String> columns, List<String> labels) {
    static final Places NONE = new Places(List.of(), List.of(), List.of());

    /** Empty if the key names none. */
    String column(String key) {
      return keys.contains(key) ? columns.get(keys.indexOf(key)) : "";
    }

    List<String> all() {
      return Stream.concat(columns.stream(), labels.stream()).toList();
    }
  }

  /** How a text is written. Whatever is null is detected from the text. */
  public record Dialect(
      @Nullable Charset encoding,
      @Nullable Character separator,
      @Nullable Character decimal,
      @Nullable String comment,
      @Nullable Boolean hasHeader,
      int skip,
      @Nullable Integer skipFooter,
      @Nullable String sheet) {}

  /** Null columns are looked for, and with none the rows are counted. A null zone is UTC. */
  public record Time(@Nullable List<String> columns, TimeFormat format, @Nullable ZoneId zone) {}

  /** Codes for missing values, numbers that only look like codes, and whether no others occur. */
  public record Missing(List<String> codes, List<String> real, boolean isComplete) {}

  /** The values' own errors: no column, one for all, or one for each. */
  public record Errors(List<String> columns, boolean areDeviations) {}

  /** Which values to keep, by no column, one for all, or one for each. An empty list keeps any. */
  public record Quality(List<String> columns, List<String> keep, double min, double max) {}

  /** The names that the header must have, which distinguish it from a title. */
  List<String> names(Set<String> folderKeys) {
    List<String> names =
        Stream.of(
                Objects.requireNonNullElse(time.columns, List.<String>of()),
                pivot.isEmpty() ? columns : pivot,
                errors.columns,
                quality.columns,
                groupBy,
                places.all())
            .flatMap(List::stream)
            .filter(name -> Double.isNaN(TextValues.number(name)))
            .filter(name -> folderKeys.stream().noneMatch(name::equalsIgnoreCase))
            .limit(20)
            .toList();
    return names.isEmpty() && time.columns == null ? List.of("time") : names;
  }
}
