package org.spindrift.run;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.spindrift.experiment.CycleSelection;
import org.spindrift.experiment.StatesOutput;
import org.spindrift.experiment.data.SeriesGroups;
import org.spindrift.io.parquet.TableSchema;

/**
 * The result tables. Their names and columns are a contract: add to them, but change none.
 *
 * @param isDated whether a timestamp stands beside each time
 * @param isGrouped whether a group's name stands beside each trajectory
 * @param states the trajectories that are written in detail
 * @param members the cycles whose members are written
 */
record ResultTables(boolean isDated, boolean isGrouped, StatesOutput states, CycleSelection members)
    implements Serializable {

  /** What a row is about, which decides the columns that open it. */
  enum Scope {
    METHOD,
    CYCLE_OF_RUN,
    CYCLE_OF_EXPERIMENT,
    EXPERIMENT
  }

  /** A table, with the columns that follow those of its scope. */
  record Kind(String name, Scope scope, List<TableSchema.Column> columns) {}

  private static final List<Kind> ALL = new ArrayList<>();

  static final Kind SUMMARY =
      kind(
          "summary",
          Scope.METHOD,
          "mse mse_stderr rmse spread crps bound log_likelihood smoothed_mse smoothed_rmse"
              + " reference_mse reference_mse_stderr reference_normality ancestors rejected:long"
              + " windows:long unconverged:long diverged:integer seconds");
  static final Kind CYCLES =
      kind(
          "cycles",
          Scope.CYCLE_OF_RUN,
          "squared_error spread crps reference_squared_error ess max_weight resampled:flag"
              + " ancestors:integer log_likelihood observations:integer innovation_mean"
              + " innovation_rms innovation_ratio iterations:integer converged:flag");
  static final Kind STATES =
      kind("states", Scope.CYCLE_OF_RUN, "stage:text component:integer mean variance truth");
  static final Kind LAYERS =
      kind(
          "layers",
          Scope.CYCLE_OF_RUN,
          "stage:text field:text level:integer level_value count:long bias rmse spread");
  static final Kind OBSERVATIONS =
      kind(
          "observations",
          Scope.CYCLE_OF_RUN,
          "sensor:text entry:integer component:integer value status:text");
  static final Kind WITHHELD =
      kind(
          "withheld",
          Scope.CYCLE_OF_RUN,
          "sensor:text entry:integer component:integer value stage:text mean variance");
  static final Kind MEMBERS =
      kind(
          "members",
          Scope.CYCLE_OF_RUN,
          "stage:text member:integer component:integer value weight");
  static final Kind GENEALOGY =
      kind("genealogy", Scope.CYCLE_OF_RUN, "member:integer parent:integer");
  static final Kind PARAMETER_STATES =
      kind("parameter_states", Scope.CYCLE_OF_RUN, "name:text mean variance");
  static final Kind DIVERGENCES = kind("divergences", Scope.CYCLE_OF_RUN, "reason:text");
  static final Kind BOUND = kind("bound", Scope.CYCLE_OF_EXPERIMENT, "trace");
  static final Kind RANKS = kind("ranks", Scope.METHOD, "bin:integer count:long");
  static final Kind SKILL =
      kind("skill", Scope.METHOD, "sensor:text stage:text count:long bias rmse coverage");
  static final Kind PARAMETERS =
      kind("parameters", Scope.METHOD, "name:text value stderr converged:flag");
  static final Kind ITERATIONS =
      kind("iterations", Scope.METHOD, "iteration:integer log_likelihood");
  static final Kind SLOPES = kind("slopes", Scope.METHOD, "name:text slope stderr");

  static final Kind COMPONENTS =
      kind("components", Scope.EXPERIMENT, "component:integer name:text unit:text");

  /** A row has a component in a gridded state, and a trajectory with group-by = pixel. */
  static final Kind GRID =
      kind(
          "grid",
          Scope.EXPERIMENT,
          "component:integer trajectory:integer field:text cell_row:integer cell_column:integer"
              + " level:integer latitude longitude level_value");

  /** Each column is NAME:TYPE, or just NAME for a number. */
  private static Kind kind(String name, Scope scope, String columns) {
    Kind kind = new Kind(name, scope, columns(columns));
    ALL.add(kind);
    return kind;
  }

  private static List<TableSchema.Column> columns(String names) {
    return Stream.of(names.split(" ", -1))
        .map(column -> (column + ":number").split(":", -1))
        .map(parts -> TableSchema.Type.valueOf(parts[1].toUpperCase(Locale.ROOT)).named(parts[0]))
        .toList();
  }

  static List<Kind> kinds() {
    return List.copyOf(ALL);
  }

  static List<String> names() {
    return ALL.stream().map(Kind::name).toList();
  }

  static TableSchema summary(List<TableSchema.Column> swept) {
    return new TableSchema(
        SUMMARY.name,
        Stream.of(columns("experiment:integer method:text"), swept, SUMMARY.columns)
            .flatMap(List::stream)
            .toList());
  }

  TableSchema table(Kind kind) {
    String time = " cycle:integer time" + (isDated ? " timestamp:timestamp" : "");
    String opening =
        switch (kind.scope) {
          case METHOD -> " method:text";
          case CYCLE_OF_RUN ->
              " method:text trajectory:integer" + (isGrouped ? " group_name:text" : "") + time;
          case CYCLE_OF_EXPERIMENT -> time;
          case EXPERIMENT -> "";
        };
    return new TableSchema(
        kind.name,
        Stream.concat(columns("experiment:integer" + opening).stream(), kind.columns.stream())
            .toList());
  }

  /** The cells that name a run. */
  @Nullable Object[] run(Job job, int trajectory) {
    @Nullable Object[] cells = {job.point(), job.method(), trajectory, null};
    if (job.experiment().schedule() instanceof SeriesGroups groups) {
      cells[3] = groups.names().get(trajectory);
    }
    return isGrouped ? cells : Arrays.copyOf(cells, 3);
  }

  /** Those cells, and then the ones that name a cycle. */
  @Nullable Object[] timed(
      @Nullable Object[] leading, int cycle, double time, @Nullable Long timestamp) {
    @Nullable Object[] cells = Arrays.copyOf(leading, leading.length + (isDated ? 3 : 2));
    cells[leading.length] = cycle;
    cells[leading.length + 1] = time;
    if (isDated) {
      cells[leading.length + 2] = timestamp;
    }
    return cells;
  }
}
