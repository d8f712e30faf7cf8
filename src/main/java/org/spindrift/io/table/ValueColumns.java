package org.spindrift.io.table;

import static org.apache.commons.lang3.ArrayUtils.contains;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.spindrift.settings.InputWarnings;
import org.spindrift.settings.TextValues;
import org.spindrift.settings.Unit;

/** Reads the values of one file's rows, with their errors and their quality flags. */
final class ValueColumns {
  private final RowCursor row;
  final NumberParser numbers;

  private final TableRequest request;
  private final int[] errors;
  private final int[] flags;
  private final double[] missingNumbers;
  private final double[] keptNumbers;
  private final Map<String, Boolean> keptWords = new HashMap<>();
  private final Function<String, Boolean> isKept = this::isKept;
  private final StringDictionary words = new StringDictionary();
  private final Map<String, Boolean> missingWords = new HashMap<>();
  private final Function<String, Boolean> meansMissing;

  private double[] errorFactors = {};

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
        codes.stream()
            .mapToDouble(code -> TextValues.number(code.replace(',', '.')))
            .flatMap(
                code ->
                    Outliers.mayBeRounded(code)
                        ? DoubleStream.of(code, (float) code)
                        : DoubleStream.of(code))
            .toArray();
    keptNumbers = request.quality().keep().stream().mapToDouble(TextValues::number).toArray();
  }

  /** The columns of errors and of quality flags. */
  IntStream columns() {
    return IntStream.concat(Arrays.stream(errors), Arrays.stream(flags));
  }

  /** Takes the columns of values. Errors and flags come in one for all, or in one for each. */
  void select(int[] values) {
    int count = values.length;
    for (int[] columns : List.of(errors, flags)) {
      if (columns.length > 1 && columns.length != count) {
        String problem =
            "there are %d columns of errors or quality for %d of values; name one for all, or one"
                + " for each";
        throw row.header().error(problem, columns.length, count);
      }
    }
    errorFactors = new double[errors.length == 0 ? 0 : count];
    Arrays.setAll(errorFactors, i -> errorFactor(errors[i % errors.length], values[i]));
  }

  /** What takes a variance from the unit of a column of errors to that of its values. */
  private double errorFactor(int errorColumn, int valueColumn) {
    String from = row.header().unit(errorColumn);
    String to = row.header().unit(valueColumn);
    if (from.isEmpty() || to.isEmpty() || from.equals(to)) {
      return 1;
    }
    boolean isDeviation = request.errors().areDeviations();
    Optional<Unit.Conversion> conversion =
        Unit.conversion(from, isDeviation ? to : "(" + to + ")^2");
    if (conversion.isEmpty()
        && !Unit.isSame(from, to)
        && Unit.parse(from).isPresent()
        && Unit.parse(to).isPresent()) {
      throw row.header()
          .error(
              "column %s gives errors in %s for values in %s; name another, or mend the heading",
              TextValues.quoted(row.header().names().get(errorColumn)),
              TextValues.quoted(from),
              TextValues.quoted(to));
    }
    return Math.pow(conversion.map(Unit.Conversion::factor).orElse(1.0), isDeviation ? 2 : 1);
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
    double variance =
        errorFactors[index] * (request.errors().areDeviations() ? error * error : error);
    if (error <= 0 || variance == 0 || Double.isInfinite(variance)) {
      throw row.error(column, "is not an error above 0; mend it, or list it in missing");
    }
    return variance;
  }

  /** NaN if it is missing. A code within the limit, such as 0, is a real coordinate. */
  double coordinate(int column, double limit) {
    double number = numbers.number(column);
    return Math.abs(number) <= limit ? number : valueOrMissing(number, column);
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
        ? keptWords.computeIfAbsent(words.text(row, column), isKept)
        : contains(keptNumbers, flag);
  }

  /** Flags such as e and E may differ in meaning, so a near match is only reported. */
  private boolean isKept(String flag) {
    List<String> keep = request.quality().keep();
    if (keep.contains(flag)) {
      return true;
    }
    if (keep.stream().map(Cell::looseForm).anyMatch(Cell.looseForm(flag)::equals)) {
      InputWarnings.add(
          "%s: values flagged %s are left out; if that is a kept flag in another spelling, add it"
              + " to quality.keep.",
          row.header().location(row.line), TextValues.quoted(flag));
    }
    return false;
  }
}
