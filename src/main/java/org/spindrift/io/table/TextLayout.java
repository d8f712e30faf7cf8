package org.spindrift.io.table;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.spindrift.io.files.Location;
import org.spindrift.io.table.RecordSplitter.Mark;
import org.spindrift.io.table.TextHead.Row;
import org.spindrift.settings.InputException;

/** The detected layout of a text: its separator, its header and units if any, and its body. */
record TextLayout(TextHead sample, int width, List<Row> headerRows, Mark body) {
  /** A comma may be a decimal mark and a space part of a name, so they are tried last. */
  private static final String SEPARATORS = "\t;|, ";

  /** Loggers write a row of units, and one more of how each value was averaged. */
  private static final int MAX_HEADER_ROWS = 3;

  private static final int MAX_CANDIDATES = 100;

  static TextLayout find(Location file, RecordSplitter records, TableRequest request) {
    TableRequest.Dialect dialect = request.dialect();
    Mark head = records.head(dialect.skip());
    String tried = dialect.separator() == null ? SEPARATORS : dialect.separator().toString();
    List<TextHead> samples = new ArrayList<>();
    for (int k = 0; k < tried.length(); k++) {
      char separator = tried.charAt(k);
      records.seek(head, separator, true);
      // The first is sampled even if it does not occur, for a table of one column.
      if (samples.isEmpty() || records.occurrences(separator) > 0) {
        samples.add(TextHead.of(records, head, separator));
      }
    }
    if (samples.stream().allMatch(sample -> sample.rows().isEmpty())) {
      throw new InputException(
          records.isAtEnd
              ? file + " has no observations; it needs at least one row"
              : file
                  + " does not begin with a row within the limit of 16 MB; check that it is a"
                  + " table, or set skip");
    }
    boolean mayHaveHeader = !Boolean.FALSE.equals(dialect.hasHeader());
    List<String> names = mayHaveHeader ? request.names(PartitionKeys.of(file).keySet()) : List.of();
    TextLayout usual =
        findByNames(samples, names)
            .orElseGet(() -> findByShape(samples, dialect.hasHeader(), head));
    TextLayout layout = mayHaveHeader ? usual.orRarer(samples, request, names) : usual;
    // Sorting a file, or joining two, may leave observations above the header.
    int header = layout.headerLine();
    for (Row row : layout.sample.rows()) {
      if (row.start().line() < header && row.fits(layout.width) && row.isMostlyNumbers()) {
        throw records.error(
            row.start().line(),
            "the row looks like an observation, but the header is on line %d; move the header up,"
                + " or set skip = %d",
            header,
            header - 1);
      }
    }
    return layout;
  }

  /** This layout, or a rarer one where this one does not explain the rows. */
  private TextLayout orRarer(List<TextHead> samples, TableRequest request, List<String> names) {
    if (width > 1 && !headerRows.isEmpty() && fitsData()) {
      return this;
    }
    if (width == 2
        && headerRows.isEmpty()
        && request.time().columns() == null
        && sample.rows().stream().allMatch(row -> row.width() == 1)) {
      // A lone column, with a separator at the end of each line.
      return new TextLayout(sample, 1, headerRows, body);
    }
    TextHead split = width > 1 ? sample : firstSplit(samples);
    return RowNames.isHeaderOfNumbers(split, request)
        ? withHeaderAt(split, 0)
        : RowNames.completeHeader(split, request, names)
            .map(complete -> withHeaderAt(complete, 0))
            .orElse(this);
  }

  /** The first sample that has several columns, if any has. */
  private static TextHead firstSplit(List<TextHead> samples) {
    return samples.stream()
        .filter(each -> each.usualWidth() > 1)
        .findFirst()
        .orElse(samples.get(0));
  }

  /** The header is the row with the names asked for, above rows as wide as itself. */
  private static Optional<TextLayout> findByNames(List<TextHead> samples, List<String> names) {
    List<TextLayout> fitting = new ArrayList<>();
    List<TextLayout> others = new ArrayList<>();
    for (TextHead sample : names.isEmpty() ? List.<TextHead>of() : samples) {
      List<Row> rows = sample.rows();
      Set<List<Object>> tried = new HashSet<>();
      for (int i = 0; i < rows.size() && tried.size() < MAX_CANDIDATES; i++) {
        if (rows.get(i).has(names)
            && tried.add(List.of(rows.get(i).cells(), rows.get(i).isComment()))) {
          TextLayout layout = withHeaderAt(sample, i);
          boolean isLast = layout.headerRows.stream().skip(1).noneMatch(row -> row.has(names));
          (isLast && layout.fitsData() ? fitting : others).add(layout);
        }
      }
    }
    // Failing a header that fits its data, take the last, in its widest split.
    Comparator<TextLayout> byLine = Comparator.comparingInt(TextLayout::headerLine);
    return fitting.stream()
        .min(byLine)
        .or(() -> others.stream().max(byLine.thenComparingInt(TextLayout::width)));
  }

  /** Whether there are rows below the header, and the first two look like data of this width. */
  private boolean fitsData() {
    List<Row> below =
        sample.rows().stream()
            .filter(row -> !row.isComment() && row.start().line() >= body.line())
            .filter(row -> headerRows.stream().noneMatch(each -> each.cells().equals(row.cells())))
            .limit(2)
            .toList();
    return !below.isEmpty() && below.stream().allMatch(row -> row.mayBeData() && row.fits(width));
  }

  /** The layout whose header is this row, with the rows of units and the ruled lines below it. */
  private static TextLayout withHeaderAt(TextHead sample, int at) {
    Row header = sample.rows().get(at);
    List<Row> headerRows = new ArrayList<>(List.of(header));
    Row last = header;
    List<Row> below = sample.rows().subList(at + 1, sample.rows().size());
    Row data = below.stream().filter(Row::hasValues).findFirst().orElse(null);
    for (Row row : below) {
      if (row.isComment() && !(header.isComment() && row.fits(header.width()))) {
        continue;
      }
      if (!row.cells().stream().allMatch(cell -> cell.matches("[-=+| ]{3,}+"))) {
        if (!row.holdsUnits(row.isComment() ? null : data)
            || !row.fits(header.width())
            || headerRows.size() == MAX_HEADER_ROWS) {
          break;
        }
        headerRows.add(row);
      }
      last = row;
    }
    return new TextLayout(sample, header.width(), headerRows, last.end());
  }

  /** Without names to go by, the table begins where rows of numbers do. */
  private static TextLayout findByShape(
      List<TextHead> samples, @Nullable Boolean hasHeader, Mark head) {
    TextHead sample = firstSplit(samples);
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
      return withHeaderAt(sample, first);
    }
    if (header < first && !Boolean.FALSE.equals(hasHeader)) {
      TextLayout layout = withHeaderAt(sample, header);
      if (layout.width == width || first == rows.size() || rows.get(first).fits(layout.width)) {
        return layout;
      }
    }
    // Where the user says that there is no header, no row of text is passed over.
    boolean startsAtOnce = first == 0 || Boolean.FALSE.equals(hasHeader);
    return new TextLayout(
        sample, width, List.of(), startsAtOnce ? head : rows.get(first - 1).end());
  }

  Header header(Location file) {
    if (headerRows.isEmpty()) {
      List<String> numbers = IntStream.rangeClosed(1, width).mapToObj(Integer::toString).toList();
      return new Header(file, body.line(), numbers, List.of());
    }
    List<String> units = headerRows.size() > 1 ? headerRows.get(1).cells() : List.of();
    return new Header(file, headerLine(), headerRows.get(0).cells().subList(0, width), units);
  }

  boolean holdsWords(int column) {
    return sample.rows().stream()
        .filter(row -> row.start().line() >= body.line() && column < row.cells().size())
        .noneMatch(row -> TextHead.isValue(row.cells().get(column)));
  }

  private int headerLine() {
    return headerRows.isEmpty() ? 0 : headerRows.get(0).start().line();
  }

  String describe() {
    String split =
        switch (sample.separator()) {
          case '\t' -> "tabs";
          case ';' -> "semicolons";
          case ',' -> "commas";
          case RecordSplitter.SPACES -> "spaces";
          default -> "'" + sample.separator() + "'";
        };
    return (width == 1 ? "text in one column" : "text split at " + split)
        + (headerRows.isEmpty()
            ? ", no header, rows from line " + body.line()
            : ", header on line " + headerLine())
        + (headerRows.size() > 1 ? ", units on line " + headerRows.get(1).start().line() : "");
  }
}
