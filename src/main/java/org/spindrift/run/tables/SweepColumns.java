package org.spindrift.run.tables;

import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.spindrift.experiment.Study;
import org.spindrift.experiment.Sweep;
import org.spindrift.io.parquet.TableSchema;
import org.spindrift.settings.CanonicalText;

/** The summary's column for each swept key: model_noise for model.noise. */
public final class SweepColumns {
  private final Sweep sweep;
  final List<TableSchema.Column> columns = new ArrayList<>();
  private final Map<String, String> byKey = new TreeMap<>();

  public SweepColumns(Sweep sweep) {
    this.sweep = sweep;
    // SQL engines do not tell names apart by case.
    Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    taken.addAll(ResultTables.Table.SUMMARY.schema(false, false, List.of()).names());
    for (Sweep.Axis axis : sweep.axes()) {
      String stem =
          String.join("_", ConfigUtil.splitPath(axis.key())).replaceAll("[^\\p{L}\\p{N}]", "_");
      String name = stem;
      for (int suffix = 2; !taken.add(name); suffix++) {
        name = stem + "_" + suffix;
      }
      columns.add(type(axis).named(name));
      byKey.put(axis.key(), name);
    }
  }

  private static TableSchema.Type type(Sweep.Axis axis) {
    List<Object> values =
        axis.values().stream().map(ConfigValue::unwrapped).filter(Objects::nonNull).toList();
    if (values.stream().allMatch(value -> value instanceof Integer || value instanceof Long)) {
      return TableSchema.Type.LONG;
    }
    if (values.stream().allMatch(value -> value instanceof Number)) {
      return TableSchema.Type.NUMBER;
    }
    return values.stream().allMatch(value -> value instanceof Boolean)
        ? TableSchema.Type.FLAG
        : TableSchema.Type.TEXT;
  }

  public Map<String, String> byKey() {
    return byKey;
  }

  /** A key that the method does not use is null. */
  @Nullable Object[] cells(int point, Study.Method method) {
    @Nullable Object[] cells = new Object[columns.size()];
    for (int axis = 0; axis < cells.length; axis++) {
      ConfigValue value = sweep.axes().get(axis).values().get(sweep.valueIndex(point, axis));
      if (!method.unusedAxes().contains(axis) && value.unwrapped() != null) {
        boolean isText = columns.get(axis).type() == TableSchema.Type.TEXT;
        cells[axis] = isText ? CanonicalText.text(value) : value.unwrapped();
      }
    }
    return cells;
  }
}
