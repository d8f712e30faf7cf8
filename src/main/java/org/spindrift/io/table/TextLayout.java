package org.spindrift.io.table;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.spindrift.io.files.Location;
import org.spindrift.io.table.TextHead.Row;
import org.spindrift.settings.InputException;

/**
 * Where a text's table begins, and how it is split.
 *
 * @param headings the header and the rows of units; none if there is no header
 * @param body where the observations begin
 */
record TextLayout(char separator, int width, List<Row> headings, RecordSplitter.Mark body) {
  /** A comma may be a decimal mark and a space part of a name, so they are tried last. */
  private static final String SEPARATORS = "\t;|, ";

  /** Loggers write a row of units, and one more of how each value was averaged. */
  private static final int MOST_HEADINGS = 3;

  private static final int MOST_CANDIDATES = 100;

  static TextLayout find(Location file, RecordSplitter records, TableRequest request) {
    TableRequest.Dialect dialect = request.dialect();
    RecordSplitter.Mark head = records.head(dialect.skip());
    String tried = dialect.separator() == null ? SEPARATORS : dialect.separator().toString();
    List<TextHead> samples = new ArrayList<>();
    for (int k = 0; k < tried.length(); k++) {
      char separator = tried.charAt(k);
      records.seek(head, separator, true);
      // One that does not occur stands for a table of one column.
      if (samples.isEmpty() || records.occurrences(separator) > 0) {
        samples.add(TextHead.of(records, head, separator));
      }
    }
    if (samples.stream().allMatch(sample -> sample.rows().isEmpty())) {
      throw new InputException(
          records.isWhole()
              ? file + " has no observations; it needs at least one row"
              : file
                  + " does not begin with a row within the limit of 16 MB; check that it is a"
                  + " table, or set skip");
    }
    TextLayout layout =
        (Boolean.FALSE.equals(dialect.hasHeader())
                ? Optional.<TextLayout>empty()
                : named(samples, request.names()))
            .orElseGet(() -> shaped(samples, dialect.hasHeader(), head));
    samples.stream()
        .filter(sample -> sample.separator() == layout.separator)
        .forEach(sample -> layout.checkTitles(file, sample));
    return layout;
  }

  /** Sorting a file, or joining two, may leave observations above the header. */
  private void checkTitles(Location file, TextHead sample) {
    int header = headings.isEmpty() ? 0 : headings.get(0).start().line();
    for (Row row : sample.rows()) {
      if (row.start().line() < header && row.fits(width) && row.isMostlyNumbers()) {
        throw new InputException(
            "%s:%d: the row looks like an observation, but the header is on line %d; move the header up, or set skip = %d"
                .formatted(file, row.start().line(), header, header - 1));
      }
    }
  }

  /** The header is the row with the names asked for, above rows as wide as itself. */
  private static Optional<TextLayout> named(List<TextHead> samples, List<String> names) {
    List<TextLayout> fitting = new ArrayList<>();
    List<TextLayout> others = new ArrayList<>();
    for (TextHead sample : names.isEmpty() ? List.<TextHead>of() : samples) {
      List<Row> rows = sample.rows();
      Set<List<Object>> seen = new HashSet<>();
      for (int i = 0; i < rows.size() && seen.size() < MOST_CANDIDATES; i++) {
        if (rows.get(i).has(names)
            && seen.add(List.of(rows.get(i).cells(), rows.get(i).isComment()))) {
          TextLayout layout = headed(sample, i);
          boolean isLast = layout.headings.stream().skip(1).noneMatch(row -> row.has(names));
          List<Row> below =
              rows.stream()
                  .skip(i)
                  .filter(row -> !row.isComment() && row.start().line() >= layout.body.line())
                  .filter(
                      row ->
                          layout.headings.stream()
                              .noneMatch(heading -> heading.cells().equals(row.cells())))
                  .limit(2)
                  .toList();
          boolean fits =
              !below.isEmpty()
                  && below.stream().allMatch(row -> row.mayBeData() && row.fits(layout.width));
          (isLast && fits ? fitting : others).add(layout);
        }
      }
    }
    // Of the rest, one that was tried later splits its line better.
    Comparator<TextLayout> byLine =
        Comparator.comparingInt(layout -> layout.headings.get(0).start().line());
    return fitting.stream()
        .min(byLine)
        .or(() -> others.stream().max(byLine.thenComparingInt(TextLayout::width)));
  }

  private static TextLayout headed(TextHead sample, int at) {
    Row header = sample.rows().get(at);
    List<Row> headings = new ArrayList<>(List.of(header));
    Row last = header;
    for (Row row : sample.rows().subList(at + 1, sample.rows().size())) {
      if (row.isComment() && !(header.isComment() && row.fits(header.width()))) {
        continue;
      }
      if (!row.cells().stream().allMatch(cell -> cell.matches("[-=+| ]{3,}+"))) {
        if ((row.mayBeData() && !row.isUnitsLikeGaps())
            || !row.fits(header.width())
            || headings.size() == MOST_HEADINGS) {
          break;
        }
        headings.add(row);
      }
      last = row;
    }
    return new TextLayout(sample.separator(), header.width(), headings, last.end());
  }

  /** Without names to go by, the table begins where rows of numbers do. */
  private static TextLayout shaped(
      List<TextHead> samples, @Nullable Boolean hasHeader, RecordSplitter.Mark head) {
    TextHead sample =
        samples.stream().filter(each -> each.usualWidth() > 1).findFirst().orElse(samples.get(0));
    int width = Math.max(1, sample.usualWidth());
    List<Row> rows = sample.rows();
    int first = 0;
    while (first < rows.size()
        && !rows.get(first).isAllData()
        && !(rows.get(first).mayBeData() && rows.get(first).fits(width))) {
      first++;
    }
    int header = first;
    while (header > 0
        && first - header < Math.min(2, width)
        && rows.get(header - 1).cells().size() == width
        && (header == first || 2 * rows.get(header - 1).width() > width)) {
      header--;
    }
    if (Boolean.TRUE.equals(hasHeader) && header == first && first < rows.size()) {
      return headed(sample, first);
    }
    if (header < first && !Boolean.FALSE.equals(hasHeader)) {
      TextLayout layout = headed(sample, header);
      if (layout.width == width || first == rows.size() || rows.get(first).fits(layout.width)) {
        return layout;
      }
    }
    // Where the user says that there is no header, no row of text is passed over.
    boolean startsAtOnce = first == 0 || Boolean.FALSE.equals(hasHeader);
    return new TextLayout(
        sample.separator(), width, List.of(), startsAtOnce ? head : rows.get(first - 1).end());
  }

  Header header(Location file) {
    if (headings.isEmpty()) {
      return Header.numbered(file + ":" + body.line(), width);
    }
    return new Header(
        file + ":" + headings.get(0).start().line(),
        headings.get(0).cells().subList(0, width),
        headings.size() > 1 ? headings.get(1).cells() : List.of());
  }

  String describe() {
    String split =
        switch (separator) {
          case '\t' -> "tabs";
          case ';' -> "semicolons";
          case ',' -> "commas";
          case RecordSplitter.SPACES -> "spaces";
          default -> "'" + separator + "'";
        };
    return (width == 1 ? "text in one column" : "text split at " + split)
        + (headings.isEmpty()
            ? ", no header, rows from line " + body.line()
            : ", header on line " + headings.get(0).start().line())
        + (headings.size() > 1 ? ", units on line " + headings.get(1).start().line() : "");
  }
}
