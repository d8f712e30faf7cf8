package org.spindrift.io.table;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.spindrift.settings.InputException;
import org.spindrift.settings.TextValues;

/** Reads the values of one file's rows, with their errors and their flags of quality. */
final class ValueColumns {
  private final RowCursor row;
  private final NumberParser numbers;
  private final CellLocations places;
  private final TableRequest request;
  private final int[] errors;
  private final int[] flags;
  private final double[] missingNumbers;
  private final double[] keptNumbers;
  private final StringDictionary words = new StringDictionary();
  private final BitSet missingWords = new BitSet();
  private int knownWords;
  private long filtered;

  ValueColumns(RowCursor row, NumberParser numbers, CellLocations places, TableRequest request) {
    this.row = row;
    this.numbers = numbers;
    this.places = places;
    this.request = request;
    errors =
        row.header()
            .find(
                request.errors().columns(),
                request.errors().areDeviations() ? "error-deviation" : "error-variance");
    flags = row.header().find(request.quality().columns(), "quality.column");
    missingNumbers =
        request.missing().codes().stream()
            .mapToDouble(code -> TextValues.number(code.replace(',', '.')))
            .toArray();
    keptNumbers = request.quality().keep().stream().mapToDouble(TextValues::number).toArray();
  }

  IntStream columns() {
    return IntStream.concat(Arrays.stream(errors), Arrays.stream(flags));
  }

  /** Errors and flags come in one column for all values, or in one for each. */
  void check(int count) {
    for (int[] columns : List.of(errors, flags)) {
      if (columns.length > 1 && columns.length != count) {
        throw row.header()
            .error(
                "there are %d columns of errors or quality for %d of values; name one for all, or one for each"
                    .formatted(columns.length, count));
      }
    }
  }

  long filtered() {
    return filtered;
  }

  /** The value in a column, which is the row's value of this index. NaN if missing or filtered. */
  double value(int column, int index) {
    if (flags.length > 0 && !isGood(flags[flags.length == 1 ? 0 : index])) {
      double value = numbers.value(column);
      filtered +=
          (Double.isNaN(value) ? isMissingWord(column) : has(missingNumbers, value)) ? 0 : 1;
      return Double.NaN;
    }
    return present(numbers.value(column), column);
  }

  /** NaN where the row gives none. */
  double variance(int index) {
    if (errors.length == 0) {
      return Double.NaN;
    }
    int column = errors[errors.length == 1 ? 0 : index];
    double error = present(numbers.number(column), column);
    double variance = request.errors().areDeviations() ? error * error : error;
    if (error <= 0 || variance == 0 || Double.isInfinite(variance)) {
      throw error(column, "is not an error above 0; mend it, or list it in missing");
    }
    return variance;
  }

  private double present(double number, int column) {
    if (Double.isNaN(number) && !isMissingWord(column)) {
      throw error(column, "is not a finite number; mend it, or list it in missing");
    }
    return has(missingNumbers, number) ? Double.NaN : number;
  }

  private boolean isMissingWord(int column) {
    Cell cell = row.cell(column);
    if (cell.isEmpty() || (cell.type == Cell.Type.NUMBER && Double.isNaN(cell.number))) {
      return true;
    }
    int code = word(column);
    for (; knownWords <= code; knownWords++) {
      String word = words.all().get(knownWords);
      missingWords.set(
          knownWords,
          Cell.isAbsent(word)
              || request.missing().codes().stream().anyMatch(word::equalsIgnoreCase));
    }
    return missingWords.get(code);
  }

  private int word(int column) {
    try {
      return words.code(row.cell(column));
    } catch (CellException fault) {
      throw error(column, String.valueOf(fault.getMessage()));
    }
  }

  private boolean isGood(int column) {
    TableRequest.Quality quality = request.quality();
    double flag = numbers.number(column);
    if (quality.keep().isEmpty()) {
      flag = present(flag, column);
      return flag >= quality.least() && flag <= quality.most();
    }
    return Double.isNaN(flag)
        ? quality.keep().contains(words.all().get(word(column)))
        : has(keptNumbers, flag);
  }

  private static boolean has(double[] numbers, double number) {
    for (double each : numbers) {
      if (each == number) {
        return true;
      }
    }
    return false;
  }

  private InputException error(int column, String complaint) {
    return places.error(row.line(), column, row.cell(column).toString(), complaint);
  }
}
