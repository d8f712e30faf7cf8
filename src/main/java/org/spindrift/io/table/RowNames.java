package org.spindrift.io.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.spindrift.io.table.TextHead.Row;
import org.spindrift.settings.TextValues;

/**
 * Recognises a header that leaves out the first column, as R's write.table does above its row
 * names. A header is also one cell short if it lacks its last name, or above decimal commas, and
 * shifting it would then read the wrong column. So the rows must show which it is.
 */
final class RowNames {
  private static final int ROWS_EXAMINED = 10;
  private static final Pattern DATE =
      Pattern.compile("[0-9]{4}[-/][0-9]|[0-9]{1,4}[-/.]([0-9]{1,2}|\\p{Alpha}{3})[-/.][0-9]{2}");

  private RowNames() {}

  /** The sample with a blank name put before its header, which is then its first row. */
  static Optional<TextHead> completeHeader(
      TextHead sample, TableRequest request, List<String> names) {
    List<Row> rows = sample.rows().stream().filter(row -> !row.isComment()).toList();
    int first = (int) rows.stream().takeWhile(row -> !row.mayBeData()).count();
    if (first == 0 || first == rows.size()) {
      return Optional.empty();
    }
    Row header = rows.get(first - 1);
    List<Row> data =
        rows.stream().skip(first).takeWhile(Row::mayBeData).limit(ROWS_EXAMINED).toList();
    List<List<String>> cells = data.stream().map(sample::withClocksJoined).toList();
    int width = header.cells().size() + 1;
    // A footer may follow the rows of a short table.
    cells = cells.stream().takeWhile(row -> row.size() == width).toList();
    boolean isNamed = request.columns().isEmpty() || (!names.isEmpty() && header.has(names));
    if (!isNamed
        || 2 * cells.size() <= data.size()
        || header.width() != width - 1
        || cells.stream().allMatch(row -> row.get(width - 1).isEmpty())
        || !showsRowNames(sample.separator(), header, data.get(0), cells, request)) {
      return Optional.empty();
    }
    List<String> complete = new ArrayList<>(header.cells());
    complete.add(0, "");
    List<Row> rest = new ArrayList<>(sample.rows());
    rest.subList(0, rest.indexOf(header)).clear();
    rest.set(0, new Row(complete, false, 0, header.start(), header.end()));
    return Optional.of(new TextHead(sample.separator(), rest));
  }

  /**
   * Whether the first row is a header that has numbers for names, as pandas writes for a series or
   * an array. No observation begins with a blank time.
   */
  static boolean isHeaderOfNumbers(TextHead sample, TableRequest request) {
    List<Row> rows = sample.rows();
    List<String> time = request.time().columns();
    if (rows.size() < 2 || (time != null && !time.equals(List.of("1")))) {
      return false;
    }
    Row header = rows.get(0);
    List<String> names = header.cells();
    boolean countsFromZero =
        IntStream.range(1, names.size())
            .allMatch(i -> names.get(i).equals(Integer.toString(i - 1)));
    boolean areIntegers = names.stream().skip(1).allMatch(name -> name.matches("[0-9]++"));
    boolean hasOtherDigits =
        rows.get(1).cells().stream().skip(1).anyMatch(cell -> cell.matches("(?s).*[.,].*"));
    return !header.isComment()
        && names.get(0).isEmpty()
        && rows.get(1).fits(names.size())
        && (countsFromZero || (areIntegers && hasOtherDigits));
  }

  private static boolean showsRowNames(
      char separator, Row header, Row firstRow, List<List<String>> rows, TableRequest request) {
    List<String> asked = request.time().columns() == null ? List.of() : request.time().columns();
    int time =
        IntStream.range(0, header.cells().size())
            .filter(
                i ->
                    Header.suggestsTime(header.cells().get(i))
                        || asked.stream()
                            .anyMatch(name -> Header.hasName(header.cells().get(i), name)))
            .findFirst()
            .orElse(-1);
    String name = rows.get(0).get(0);
    boolean isNumber = !Double.isNaN(TextValues.number(name));
    // R quotes row names, even those that are numbers, and does not quote values.
    boolean isQuotedAsByR =
        header.quotedCells() == header.cells().size()
            && firstRow.quotedCells() > 0
            && firstRow.quotedCells() < firstRow.cells().size();
    if (DATE.matcher(name).lookingAt()) {
      // The header may be a title, if the columns are read by their numbers.
      return time != 0 && (!request.columns().isEmpty() || request.time().columns() == null);
    }
    String shifted = time < 0 ? "" : rows.get(0).get(time + 1);
    boolean timeIsDate = DATE.matcher(shifted).lookingAt();
    boolean areCounts =
        separator != ',' && rows.size() > 2 && isEvenlyRising(rows.size(), i -> rows.get(i).get(0));
    return (isQuotedAsByR && (isNumber || time >= 0))
        || timeIsDate
        || (areCounts
            && (time < 0
                ? !request.columns().isEmpty() && header.cells().size() == 1
                : isEvenlyRising(rows.size(), i -> rows.get(i).get(time + 1))));
  }

  private static boolean isEvenlyRising(int count, IntFunction<String> cell) {
    double first = TextValues.number(cell.apply(0));
    double step = TextValues.number(cell.apply(1)) - first;
    return step >= 1
        && first == Math.rint(first)
        && IntStream.range(0, count)
            .allMatch(i -> TextValues.number(cell.apply(i)) == first + i * step);
  }
}
