package org.spindrift.experiment.data;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.spindrift.io.files.Location;
import org.spindrift.io.table.ObservationTableReader;
import org.spindrift.io.table.Readings;
import org.spindrift.io.table.TableRequest;
import org.spindrift.io.table.TimeFormat;
import org.spindrift.observation.TimeRange;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/** Reads a table as a section's keys describe it. */
public final class TableSource {
  public static final List<Key> KEYS =
      List.of(
          Key.required(
              "file",
              "file, folder or glob, or a list: from the experiment file, or a Hadoop URI; a twin's"
                  + " sensors have none"),
          Key.optional(
              "time",
              "as found",
              "the column of times, or several (year, month, day, ...); none numbers the rows"),
          Key.optional(
              "columns",
              "all with no other use",
              "the columns of values, by name or by number from 1"),
          Key.of("missing", "[]", "codes for a missing value, besides empty, NA, NaN and MM"),
          Key.of("not-missing", "[]", "numbers such as -999 that are real values"),
          Key.of(
              "time-format",
              "auto",
              "number, day-first, month-first, year-first, a pattern, a unit, or as \"days since"
                  + " 1970-01-01\""),
          Key.optional(
              "time-zone",
              "UTC",
              "the zone of times that name none, as \"+01:00\" or Europe/Paris"),
          TimeTolerance.KEY,
          Key.optional(
              "names-from",
              "in a long table, the column of names; columns then lists the names to read"),
          Key.of("values-from", "value", "in a long table, the column of values"),
          Key.optional(
              "sheet",
              "the one with data",
              "in a workbook, the sheet's name, or its number from 1"),
          Key.optional("separator", "as found", "comma, semicolon, tab, space, or one character"),
          Key.optional("decimal", "as found", "point or comma"),
          Key.optional("header", "as found", "whether a row names the columns"),
          Key.of("skip", "0", "lines to skip at the top"),
          Key.optional("skip-footer", "as found", "lines to skip at the end"),
          Key.optional("comment", "# and %", "the characters that begin a comment line, or none"),
          Key.optional("encoding", "as found", "the text's encoding, as windows-1251"));

  /** The keys that only observations have. */
  static final List<Key> SENSOR_KEYS =
      Key.join(
          QualityKeys.KEYS,
          SensorData.DUPLICATES,
          Key.optional(
              "group-by",
              "the top level's",
              "this sensor's column of groups; the word columns makes each column a group"));

  private static final Map<String, Character> SEPARATORS =
      Map.of("comma", ',', "semicolon", ';', "tab", '\t', "space", ' ', "spaces", ' ');

  private TableSource() {}

  /** {@code sharedGroupBy} names the columns of groups, unless the section has its own. */
  static Readings read(Section section, List<Location> files, List<String> sharedGroupBy) {
    List<String> groupBy = section.has("group-by") ? section.texts("group-by") : sharedGroupBy;
    boolean isByColumn = groupBy.equals(List.of("columns"));
    Readings readings =
        ObservationTableReader.read(files, request(section, isByColumn ? List.of() : groupBy));
    return isByColumn ? readings.byColumn() : readings;
  }

  static TableRequest request(Section section, List<String> groupBy) {
    return new TableRequest(
        dialect(section),
        time(section),
        nonEmptyList(section, "columns"),
        pivot(section),
        new TableRequest.Missing(
            section.texts("missing"),
            section.texts("not-missing"),
            section.has("missing") && section.texts("missing").isEmpty()),
        new TableRequest.Errors(
            nonEmptyList(section, QualityKeys.errorKey(section)),
            QualityKeys.hasDeviations(section)),
        quality(section),
        groupBy);
  }

  private static List<String> nonEmptyList(Section section, String key) {
    List<String> texts = section.has(key) ? section.texts(key) : List.of();
    section.require(
        !section.has(key) || !texts.isEmpty(), key, "is an empty list; fill it, or remove it");
    return texts;
  }

  private static TableRequest.Dialect dialect(Section section) {
    Character decimal = null;
    if (section.has("decimal")) {
      decimal =
          switch (section.text("decimal")) {
            case "point", "." -> '.';
            case "comma", "," -> ',';
            default -> throw section.wrong("decimal", "point or comma");
          };
    }
    String comment = section.has("comment") ? section.text("comment") : null;
    section.expect(
        comment == null || comment.matches("none|[\\p{Punct}&&[^\"+.-]]*"),
        "comment",
        "marks such as \"#\" or \"!\", or none");
    return new TableRequest.Dialect(
        section.has("encoding") ? encoding(section) : null,
        section.has("separator") ? separator(section) : null,
        decimal,
        "none".equals(comment) ? "" : comment,
        section.has("header") ? section.flag("header") : null,
        section.whole("skip", 0, 1_000_000_000),
        section.has("skip-footer") ? section.whole("skip-footer", 0, 65_536) : null,
        section.has("sheet") ? section.text("sheet") : null);
  }

  private static Charset encoding(Section section) {
    try {
      return Charset.forName(section.text("encoding").replaceFirst("(?i)^latin-", "latin"));
    } catch (IllegalArgumentException e) {
      throw section.wrong("encoding", "the name of an encoding, as UTF-8 or windows-1251");
    }
  }

  private static char separator(Section section) {
    String text = section.text("separator");
    Character named = SEPARATORS.get(text);
    section.expect(
        named != null || text.matches("[\\p{Punct}\t &&[^\"]]"),
        "separator",
        "comma, semicolon, tab, space, or one mark in quotes");
    return named == null ? text.charAt(0) : named;
  }

  private static TableRequest.Time time(Section section) {
    List<String> columns = section.has("time") ? section.texts("time") : null;
    Optional<TimeFormat> format = TimeFormat.of(section.text("time-format"));
    section.expect(
        format.isPresent(),
        "time-format",
        "number, day-first, month-first, a pattern such as \"dd/MM/yyyy HH:mm\", or \"days since"
            + " 1970-01-01\"");
    return new TableRequest.Time(
        List.of("none").equals(columns) ? List.of() : columns,
        format.orElseThrow(),
        section.has("time-zone") ? TimeRange.zone(section) : null);
  }

  private static List<String> pivot(Section section) {
    if (!section.has("names-from")) {
      section.forbid(
          List.of("values-from"),
          "needs names-from, the column that says what each value is; add it");
      return List.of();
    }
    section.require(
        section.has("columns"),
        "columns",
        "is missing; list the entries of names-from that the sensor sees, in order");
    List<String> names = section.texts("columns");
    section.require(
        Set.copyOf(names).size() == names.size(), "columns", "lists a name twice; remove one");
    return List.of(section.text("names-from"), section.text("values-from"));
  }

  private static TableRequest.Quality quality(Section section) {
    QualityKeys quality = QualityKeys.read(section, QualityKeys.COLUMN);
    return new TableRequest.Quality(
        section.has("quality") ? quality.section().texts("column") : List.of(),
        nonEmptyList(quality.section(), "keep"),
        quality.least(),
        quality.most());
  }
}
