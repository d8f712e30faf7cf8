package org.spindrift.io.table;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.spindrift.settings.TextValues;

/**
 * Tells the lines below a table (credits, notes, totals) from its rows, by comparing them with the
 * first row. A line that may be a damaged or unfinished row is a row, so that reading it fails.
 */
final class Footer {
  private static final String TOTALS =
      "(?:grand |sub-?)?totals?|sum|mean|average|avg|overall|totaal|totale|totaux|summe|summa|suma"
          + "|somme|(?:ins)?gesamt|mittel(?:wert)?|durchschnitt|moyenne|promedio|итого|всего|合计|合計"
          + "|[Σ∑Ø⌀]";

  /** These may also name a station or a statistic, or be a remark. */
  private static final String STATISTICS =
      "min(?:imum)?|max(?:imum)?|median|std|stdev|sd|count|annual|all|summary|[0-9]{1,2}%";

  private static final Pattern TOTAL = Pattern.compile("(?iu)(?:%s) ?[:.]?".formatted(TOTALS));
  private static final Pattern SUMMARY =
      Pattern.compile(
          "(?iuU)^n(?: ?[=:].*)?$|(?<!\\w)(?:%s|%s)(?!\\w)".formatted(TOTALS, STATISTICS));

  /** The count of rows that database clients print, a rule, a footnote or a mark of the end. */
  private static final Pattern CLOSING =
      Pattern.compile(
          "(?is)[(\\[]?[0-9]++ (?:row|record|line|observation)s?\\b.*|[-=_*~+|` ]{3,}+"
              + "|\\(?[0-9]{1,2}[.)] \\p{L}.*|\\W*+(?:end|eof)\\W*+");

  private static final Pattern NOTE = Pattern.compile("(?s)[©*†‡].*|.*\\p{L} ?:(?: .*)?");
  private static final Pattern WORD = Pattern.compile("\\p{L}{2,}+");
  private static final Pattern DIGIT = Pattern.compile("[0-9]");

  // These bound the work for each line.
  private static final int MOST_LETTERS = 200;
  private static final int MOST_COMPARED = 1000;

  private final TableRequest request;
  private final int width;
  private final int[] times;
  private final int[] values;
  private final int nameColumn;
  private final ColumnTotals totals;

  /** The first cells of the last rows, where they are not numbers. */
  private final Set<String> names = new HashSet<>();

  private List<String> firstRow = List.of();
  private long wordsInRow;

  /**
   * Columns from {@code width} on are not in the file.
   *
   * @param nameColumn that of a long table, or −1
   */
  Footer(
      TableRequest request,
      int width,
      int[] times,
      int[] values,
      int nameColumn,
      ColumnTotals totals) {
    this.totals = totals;
    this.request = request;
    this.width = width;
    this.times = Arrays.stream(times).filter(column -> column < width).toArray();
    this.values =
        Arrays.stream(values).filter(column -> column < width).limit(MOST_COMPARED).toArray();
    this.nameColumn = nameColumn;
  }

  void setFirstRow(List<String> cells) {
    firstRow = cells.stream().map(cell -> StringUtils.left(cell, MOST_LETTERS)).toList();
    wordsInRow = words(String.join(" ", firstRow));
  }

  /** Records one of the last rows. A label that several rows have names a series, not a total. */
  void noteRow(Cell[] cells) {
    if (!cells[0].startsWithDigit() && !cells[0].isEmpty()) {
      names.add(cells[0].toString());
    }
  }

  /** A quick test that most rows pass, and no line of a footer. */
  boolean isPlainRow(Cell[] cells, int count) {
    boolean isPlain = count >= width && values.length > 0 && isNumeric(cells[values[0]]);
    for (int column : times) {
      isPlain = isPlain && isNumeric(cells[column]);
    }
    return isPlain && (isNumeric(cells[0]) || names.contains(cells[0].toString()));
  }

  private static boolean isNumeric(Cell cell) {
    if (!cell.startsWithDigit()) {
      return false;
    }
    byte last = cell.bytes[cell.to - 1];
    return (last >= '0' && last <= '9') || last == 'Z';
  }

  private static long words(String text) {
    return WORD.matcher(text).results().filter(word -> !Cell.meansMissing(word.group())).count();
  }

  private String time(List<String> cells) {
    return Arrays.stream(times)
        .filter(column -> column < cells.size())
        .mapToObj(cells::get)
        .collect(Collectors.joining(" "))
        .strip();
  }

  private boolean isMissing(String cell) {
    return Cell.meansMissing(cell)
        || cell.equals("NaT")
        || request.missing().codes().stream().anyMatch(cell::equalsIgnoreCase);
  }

  /** Consecutive lines, which are a footer if they are all accepted and nothing follows. */
  final class Lines {
    private final Set<String> labels = new HashSet<>();
    private final boolean isBelowBlank;
    private int count;
    private int firstLine;
    private int lastLine;
    private String firstText = "";

    Lines(boolean isBelowBlank) {
      this.isBelowBlank = isBelowBlank;
    }

    /** Adds a line that is not blank, and returns whether it may belong to a footer. */
    boolean accepts(List<String> written, int line) {
      // A row that was cut within a quoted cell still has its quotes.
      List<String> cells = written.stream().map(cell -> cell.replace("\"", "")).toList();
      String text = cells.stream().filter(cell -> !cell.isEmpty()).collect(Collectors.joining(" "));
      boolean isAccepted = isSummary(cells) || isBareTotal(cells) || isRemark(cells, text);
      if (count++ == 0) {
        firstLine = line;
        firstText = text;
      }
      lastLine = line;
      return isAccepted;
    }

    /** The warning that says what was skipped. */
    String describe(Header header) {
      return "%s: %s skipped as a footer, from %s; to say how many lines it has, set skip-footer."
          .formatted(
              header.location(firstLine),
              lastLine == firstLine ? "1 line is" : lastLine - firstLine + 1 + " lines are",
              TextValues.quoted(firstText));
    }

    private boolean isSummary(List<String> cells) {
      String time = time(cells);
      int at = 0;
      while (at + 1 < cells.size() && cells.get(at).isEmpty()) {
        at++;
      }
      String label = cells.get(at);
      if (SUMMARY.matcher(time).find() && !SUMMARY.matcher(time(firstRow)).find()) {
        labels.add(label);
        return true;
      }
      if (at >= width || at == nameColumn || names.contains(label) || isMissing(label)) {
        return false;
      }
      boolean isTimed = TextHead.beginsAsTime(time);
      int column = at;
      if (isTimed && Arrays.stream(values).anyMatch(each -> each == column)) {
        return false;
      }
      boolean isOutOfPlace =
          (times.length > 0 && !isTimed) || TextHead.isValue(firstRow.get(at)) || count > 0;
      boolean isLabel =
          isOutOfPlace ? SUMMARY.matcher(label).find() : TOTAL.matcher(label).matches();
      return isLabel && (labels.add(label) || !isTimed);
    }

    private boolean isBareTotal(List<String> cells) {
      int[] given =
          IntStream.range(0, values.length)
              .filter(i -> values[i] < cells.size() && !cells.get(values[i]).isEmpty())
              .toArray();
      return times.length > 0
          && nameColumn < 0
          && time(cells).isEmpty()
          && given.length > 0
          && Arrays.stream(given).allMatch(i -> totals.isSumOrMean(i, cells.get(values[i])));
    }

    private boolean isRemark(List<String> cells, String text) {
      String first = cells.get(0);
      String time = time(cells);
      boolean fits = cells.size() >= width && cells.stream().skip(width).allMatch(String::isEmpty);
      List<String> observed =
          Arrays.stream(values).filter(i -> i < cells.size()).mapToObj(cells::get).toList();
      boolean hasValue = observed.stream().anyMatch(TextHead::isValue);
      long extraWords = words(text) - wordsInRow;
      boolean isTimed =
          (beginsLike(time, time(firstRow)) && words(time) < words(time(firstRow)) + 2)
              || (fits && times.length > 0 && hasSameLetters(time, time(firstRow)));
      if (!hasValue && (CLOSING.matcher(text).matches() || (count > 0 && extraWords >= 2))) {
        return !(fits && isTimed && observed.stream().allMatch(Footer.this::isMissing));
      }
      if (fits && (times.length > 0 ? isTimed : hasValue)) {
        return false;
      }
      if (text.startsWith("©")) {
        return true;
      }
      boolean rowsBeginWithValue = TextHead.beginsAsTime(firstRow.get(0));
      if (rowsBeginWithValue
          ? beginsLike(first, firstRow.get(0))
          : isName(first, cells.size() == 1)) {
        return !hasValue
            && (words(first) >= words(firstRow.get(0)) + 2
                || (isBelowBlank && !fits && extraWords >= 3));
      }
      boolean isProse = extraWords >= 3 || NOTE.matcher(first).matches();
      boolean beginsWithWord = rowsBeginWithValue && words(first) > 0 && !isMissing(first);
      if (times.length == 0) {
        boolean isEmpty = observed.stream().allMatch(Footer.this::isMissing);
        return (!fits || isEmpty)
            ? beginsWithWord || (isProse && !(fits && isMissing(first)))
            : isProse || (beginsWithWord && extraWords >= 2);
      }
      if (fits && hasValue) {
        return !isMissing(time) && words(time) > (DIGIT.matcher(time).find() ? 1 : 0);
      }
      if (isTimed || hasValue) {
        return isProse || beginsWithWord;
      }
      boolean mayBeName = !rowsBeginWithValue && count == 0 && !isBelowBlank && cells.size() == 1;
      return mayBeName
          ? isProse || words(text) > words(firstRow.get(0)) + 1
          : words(text) > 0 || !DIGIT.matcher(text).find();
    }

    private boolean isName(String cell, boolean mayBeCut) {
      return names.contains(cell)
          || (mayBeCut
              && names.stream().limit(MOST_COMPARED).anyMatch(name -> name.startsWith(cell)));
    }

    /** May is a month only in a table that names its months. */
    private static boolean beginsLike(String cell, String time) {
      return TextHead.beginsAsTime(cell) && (words(time) > 0 || !WORD.matcher(cell).lookingAt());
    }

    /** As week 7 and week 12, which a pattern in time-format may read. */
    private static boolean hasSameLetters(String time, String other) {
      return time.replaceAll("[0-9]++", "0").equals(other.replaceAll("[0-9]++", "0"));
    }
  }
}
