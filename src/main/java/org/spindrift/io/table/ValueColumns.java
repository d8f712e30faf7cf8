package org.spindrift.io.table;

import static org.apache.commons.lang3.ArrayUtils.contains;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.spindrift.settings.TextValues;

/** Reads the values of one file's rows, with their errors and their quality flags. */
final class ValueColumns {
  private final RowCursor row;
  final NumberParser numbers;

  private final TableRequest request;
  private final int[] errors;
  private final int[] flags;
  private final double[] missingNumbers;
  private final double[] keptNumbers;
  private final StringDictionary words = new StringDictionary();
  private final Map<String, Boolean> missingWords = new HashMap<>();
  private final Function<String, Boolean> meansMissing;

  /** How many values the quality filter made missing. */
  long filtered;

  ValueColumns(RowCursor row, TableRequest request) {
    this.row = row;
    numbers = new NumberParser(row, request.dialect().decimal());

    this.request = request;
    String errorKey = request.errors().areDeviations() ? "error-deviation" : "error-variance";
    errors = row.header().find(request.errors().columns(), errorKey);
    flags = row.header().find(request.quality().columns(), "quality.column");
    List<String> codes = request.missing().codes();
    meansMissing =
        word -> Cell.meansMissing(word) || codes.stream().anyMatch(word::equalsIgnoreCase);
    missingNumbers =
        codes.stream().mapToDouble(code -> TextValues.number(code.replace(',', '.'))).toArray();
    keptNumbers = request.quality().keep().stream().mapToDouble(TextValues::number).toArray();
  }

  /** The columns of errors and of quality flags. */
  IntStream columns() {
    return IntStream.concat(Arrays.stream(errors), Arrays.stream(flags));
  }

  /** Errors and flags come in one column for all values, or in one for each. */
  void check(int count) {
    for (int[] columns : List.of(errors, flags)) {
      if (columns.length > 1 && columns.length != count) {
        String problem =
            "there are %d columns of errors or quality for %d of values; name one for all, or one"
                + " for each";
        throw row.header().error(problem, columns.length, count);
      }
    }
  }

  /** The row's value number {@code index}, from {@code column}; NaN if missing or filtered. */
  double value(int column, int index) {
    if (flags.length > 0 && !passesQuality(flags[flags.length == 1 ? 0 : index])) {
      double value = numbers.value(column);
      filtered +=
          (Double.isNaN(value) ? isMissingWord(column) : contains(missingNumbers, value)) ? 0 : 1;
      return Double.NaN;
    }
    return valueOrMissing(numbers.value(column), column);
  }

  /** NaN where the row gives none. */
  double variance(int index) {
    if (errors.length == 0) {
      return Double.NaN;
    }
    int column = errors[errors.length == 1 ? 0 : index];
    double error = valueOrMissing(numbers.number(column), column);
    double variance = request.errors().areDeviations() ? error * error : error;
    if (error <= 0 || variance == 0 || Double.isInfinite(variance)) {
      throw row.error(column, "is not an error above 0; mend it, or list it in missing");
    }
    return variance;
  }

  private double valueOrMissing(double number, int column) {
    if (Double.isNaN(number) && !isMissingWord(column)) {
      throw row.error(column, "is not a finite number; mend it, or list it in missing");
    }
    return contains(missingNumbers, number) ? Double.NaN : number;
  }

  private boolean isMissingWord(int column) {
    Cell cell = row.cells[column];
    return cell.isEmpty()
        || (cell.type == Cell.Type.NUMBER && Double.isNaN(cell.number))
        || missingWords.computeIfAbsent(words.text(row, column), meansMissing);
  }

  private boolean passesQuality(int column) {
    TableRequest.Quality quality = request.quality();
    double flag = numbers.number(column);
    if (quality.keep().isEmpty()) {
      flag = valueOrMissing(flag, column);
      return flag >= quality.min() && flag <= quality.max();
    }
    return Double.isNaN(flag)
        ? quality.keep().contains(words.text(row, column))
        : contains(keptNumbers, flag);
  }
}
