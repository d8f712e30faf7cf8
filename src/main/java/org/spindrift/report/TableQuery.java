package org.spindrift.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.DoublePredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.spindrift.io.CompletedResult;
import org.spindrift.io.parquet.RowGroup;
import org.spindrift.io.parquet.RowGroupStatistics;

/** Streams chosen rows and columns out of a result's table, however large, or absent, it is. */
final class TableQuery {
  /** A cursor, which moves on when its reader returns. */
  static final class Row {
    private final RowGroup group;
    private final double[][] valueColumns;
    private final double[] values;
    private int index;

    private Row(RowGroup group, List<String> valueNames) {
      this.group = group;
      valueColumns = valueNames.stream().map(group::numbers).toArray(double[][]::new);
      values = new double[valueColumns.length];
    }

    double number(String column) {
      return group.numbers(column)[index];
    }

    int integer(String column) {
      return (int) number(column);
    }

    String text(String column) {
      return Objects.toString(group.texts(column)[index], "");
    }

    /** The cells of the query's value columns, in an array that the next row uses again. */
    double[] values() {
      for (int k = 0; k < values.length; k++) {
        values[k] = valueColumns[k][index];
      }
      return values;
    }
  }

  private final CompletedResult result;
  private final String table;
  private final List<String> columns = new ArrayList<>(List.of("experiment"));
  private final Map<String, DoublePredicate> conditions = new HashMap<>();
  private List<String> valueColumns = List.of();
  private Predicate<RowGroupStatistics> isWanted = range -> true;

  TableQuery(CompletedResult result, String table) {
    this.result = result;
    this.table = table;
  }

  /** Columns to read by name, besides those of the conditions. */
  TableQuery select(String... names) {
    columns.addAll(List.of(names));
    return this;
  }

  /** Columns to read together, as {@link Row#values}. */
  TableQuery values(String... names) {
    valueColumns = List.of(names);
    return select(names);
  }

  /** Skips the other row groups unread, but filters no row of those that pass. */
  TableQuery inRowGroups(Predicate<RowGroupStatistics> test) {
    isWanted = isWanted.and(test);
    return this;
  }

  TableQuery whereAtLeast(String column, int min) {
    conditions.put(column, cell -> cell >= min);
    return select(column).inRowGroups(range -> range.mayHold(column, min, Double.MAX_VALUE));
  }

  /** The choices are in ascending order. */
  TableQuery where(String column, int... choices) {
    conditions.put(column, cell -> cell >= 0 && Arrays.binarySearch(choices, (int) cell) >= 0);
    return select(column)
        .inRowGroups(range -> Arrays.stream(choices).anyMatch(each -> range.mayHold(column, each)));
  }

  void forEach(MethodKey key, Consumer<Row> reader) {
    forEach(Map.of(key, reader), Consumer::accept);
  }

  /** Gives the reader each row of the targets' methods, with its method's target. */
  <T> void forEach(Map<MethodKey, T> targets, BiConsumer<T, Row> reader) {
    if (targets.isEmpty() || !result.manifest().tables().containsKey(table)) {
      return;
    }
    Set<MethodKey> keys = targets.keySet();
    if (!keys.iterator().next().method().isEmpty()) {
      select("method");
    }
    inRowGroups(
        range -> keys.stream().anyMatch(key -> range.mayHold("experiment", key.experiment())));
    List<String> needed = columns.stream().distinct().toList();
    result.table(table).scan(needed, isWanted, group -> read(group, targets, reader));
  }

  private <T> void read(RowGroup group, Map<MethodKey, T> targets, BiConsumer<T, Row> reader) {
    boolean[] isExcluded = new boolean[group.rows()];
    conditions.forEach(
        (column, condition) -> {
          double[] cells = group.numbers(column);
          for (int i = 0; i < cells.length; i++) {
            isExcluded[i] = isExcluded[i] || !condition.test(cells[i]);
          }
        });
    double[] experiments = group.numbers("experiment");
    @Nullable String[] methods =
        columns.contains("method") ? group.texts("method") : new String[group.rows()];
    Row row = new Row(group, valueColumns);
    T target = null;
    for (int i = 0; i < group.rows(); i++) {
      if (i == 0
          || experiments[i] != experiments[i - 1]
          || !Objects.equals(methods[i], methods[i - 1])) {
        target = targets.get(new MethodKey((int) experiments[i], Objects.toString(methods[i], "")));
      }
      if (target != null && !isExcluded[i]) {
        row.index = i;
        reader.accept(target, row);
      }
    }
  }
}
