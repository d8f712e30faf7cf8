package org.spindrift.compare;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.spindrift.Duck;

/** Compares one table of two results to the bit, without regard to row order or `seconds`. */
final class TableComparison {
  /** Stands for the method in the tables that have none. */
  static final String NO_METHOD = "(all methods)";

  /** The columns that identify a row, in whichever table has them. */
  private static final Set<String> KEYS =
      Set.of(
          "experiment",
          "method",
          "trajectory",
          "cycle",
          "stage",
          "component",
          "member",
          "sensor",
          "entry",
          "bin",
          "name",
          "iteration",
          "field",
          "level");

  private final Duck ours;
  private final Duck theirs;
  private final String table;
  private final Map<String, String> types;
  private final List<String> keys;
  private final List<String> values;

  TableComparison(Duck ours, Duck theirs, String table) {
    this.ours = ours;
    this.theirs = theirs;
    this.table = table;
    types = columnTypes(ours);
    keys = types.keySet().stream().filter(KEYS::contains).toList();
    values = types.keySet().stream().filter(column -> !KEYS.contains(column)).toList();
  }

  private Map<String, String> columnTypes(Duck result) {
    Map<String, String> found = new LinkedHashMap<>();
    for (List<Object> row : result.rows("describe select * from " + source(result))) {
      found.put((String) row.get(0), (String) row.get(1));
    }
    found.remove("seconds");
    return found;
  }

  private String source(Duck result) {
    return "'" + result.folder().resolve(table).toString().replace("'", "''") + "/*.parquet'";
  }

  /** For each method, how its rows differ; empty where they have the same bits. */
  Map<String, Optional<String>> differences() {
    Map<String, String> theirTypes = columnTypes(theirs);
    if (!types.equals(theirTypes)) {
      return Map.of(NO_METHOD, Optional.of("columns " + types + " here, " + theirTypes + " there"));
    }
    Map<String, Optional<String>> byMethod = new TreeMap<>();
    for (List<Object> row : ours.rows(query())) {
      byMethod.put(
          (String) row.get(0),
          (Long) row.get(2) == 0 ? Optional.empty() : Optional.of(describe(row)));
    }
    return byMethod;
  }

  private String query() {
    return """
    with a as (%s), b as (%s),
    pairs as (
      select %s as method, %s as cycle, a.copy is null as only_theirs,
        b.copy is null as only_ours,
        case when only_ours or only_theirs then null else concat_ws(',', null %s) end as changed,
        greatest(null::double %s) as relative,
        only_ours or only_theirs or changed != '' as differs
      from a full join b on a.copy = b.copy %s)
    select method, count(*), count(*) filter (differs),
      count(*) filter (only_ours), count(*) filter (only_theirs),
      string_agg(distinct changed, ','), max(relative) filter (differs),
      min(cycle) filter (differs),
      first(relative order by cycle, relative desc) filter (differs)
    from pairs group by method
    """
        .formatted(
            numbered(ours),
            numbered(theirs),
            keyOr("method", "'" + NO_METHOD + "'"),
            keyOr("cycle", "null::int"),
            each(values, column -> ", if(" + bitsDiffer(column) + ", '" + column + "', null)"),
            each(
                values.stream().filter(this::isFloating).toList(),
                column -> on(column, ", abs(a.# - b.#) / nullif(greatest(abs(a.#), abs(b.#)), 0)")),
            each(keys, column -> on(column, " and a.# is not distinct from b.#")));
  }

  /** Rows with equal keys are numbered in the order of their values, so that they pair off. */
  private String numbered(Duck result) {
    return "select *, row_number() over (partition by 0 %s order by 0 %s) as copy from %s"
        .formatted(
            each(keys, column -> on(column, ", #")),
            each(values, column -> on(column, ", #")),
            source(result));
  }

  private String keyOr(String key, String otherwise) {
    return keys.contains(key) ? on(key, "coalesce(a.#, b.#)") : otherwise;
  }

  /** SQL takes 0 and -0 as equal, so signs are compared too. */
  private String bitsDiffer(String column) {
    return on(
        column,
        "a.# is distinct from b.#"
            + (isFloating(column) ? " or (a.# = 0 and signbit(a.#) != signbit(b.#))" : ""));
  }

  private boolean isFloating(String column) {
    return Set.of("DOUBLE", "FLOAT").contains(types.get(column));
  }

  private static String on(String column, String template) {
    return template.replace("#", '"' + column + '"');
  }

  private static String each(List<String> columns, UnaryOperator<String> sql) {
    return columns.stream().map(sql).collect(joining());
  }

  private String describe(List<Object> row) {
    List<String> parts = new ArrayList<>(List.of(row.get(2) + " of " + row.get(1) + " rows"));
    if ((Long) row.get(3) + (Long) row.get(4) > 0) {
      parts.add(row.get(3) + " only here and " + row.get(4) + " only there");
    }
    List<String> changed = row.get(5) instanceof String list ? List.of(list.split(",")) : List.of();
    if (values.stream().anyMatch(changed::contains)) {
      parts.add("in " + values.stream().filter(changed::contains).collect(joining(", ")));
    }
    if (row.get(6) instanceof Double largest) {
      parts.add(String.format(Locale.ROOT, "largest relative difference %.1e", largest));
    }
    if (row.get(7) != null) {
      parts.add(
          "first in cycle "
              + row.get(7)
              + (row.get(8) instanceof Double first
                  ? String.format(Locale.ROOT, ", by %.1e", first)
                  : ""));
    }
    return String.join("; ", parts);
  }
}
