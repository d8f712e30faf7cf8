package org.spindrift.run.tables;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.spindrift.experiment.CycleSelection;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.StatesOutput;
import org.spindrift.experiment.Study;
import org.spindrift.experiment.data.Schedule;
import org.spindrift.experiment.data.SeriesGroups;
import org.spindrift.io.parquet.TableSchema;
import org.spindrift.run.store.ResultFolder;
import org.spindrift.run.store.RunId;
import org.spindrift.run.store.StagingFolder;

/**
 * A study's result tables. Their names and columns are a contract: add to them, but change none.
 *
 * @param isDated whether a timestamp stands beside each time
 * @param isGrouped whether a group's name stands beside each trajectory
 * @param states the trajectories that are written in detail
 * @param members the cycles whose members are written
 * @param placeColumns the names of an observation's two coordinates; empty if none has a place
 */
public record ResultTables(
    StagingFolder staging,
    boolean isDated,
    boolean isGrouped,
    StatesOutput states,
    CycleSelection members,
    List<String> placeColumns)
    implements Serializable {
  private static final String METHOD = "method:text ";
  private static final String CYCLE = "cycle:integer time timestamp:timestamp ";
  private static final String RUN_CYCLE = METHOD + "trajectory:integer group_name:text " + CYCLE;

  /** Follow the place in the observations table. */
  private static final List<String> FIT_COLUMNS =
      List.of(
          "depth",
          "forecast_time",
          "error_variance",
          "forecast",
          "forecast_variance",
          "analysis",
          "analysis_variance");

  /** With the columns after the experiment's, each as NAME:TYPE, or NAME for a number. */
  enum Table {
    SUMMARY(
        METHOD
            + "mse mse_stderr rmse spread crps bound log_likelihood smoothed_mse smoothed_rmse"
            + " reference_mse reference_mse_stderr reference_normality ancestors rejected:long"
            + " windows:long unconverged:long diverged:integer seconds"),
    CYCLES(
        RUN_CYCLE
            + "squared_error spread crps reference_squared_error ess max_weight resampled:flag"
            + " ancestors:integer log_likelihood observations:integer innovation_mean"
            + " innovation_rms innovation_ratio iterations:integer converged:flag"),
    STATES(RUN_CYCLE + "stage:text component:integer mean variance truth"),
    LAYERS(
        RUN_CYCLE + "stage:text field:text level:integer level_value count:long bias rmse spread"),
    OBSERVATIONS(RUN_CYCLE + "sensor:text entry:integer component:integer value status:text"),
    WITHHELD(
        RUN_CYCLE + "sensor:text entry:integer component:integer value stage:text mean variance"),
    FITS(
        RUN_CYCLE
            + "sensor:text level:integer depth used:long rejected:long withheld:long outside:long"
            + " land:long merged:long forecast_bias forecast_rmse forecast_spread analysed:long"
            + " analysis_bias analysis_rmse analysis_spread stated_error desroziers_error"
            + " desroziers_variance"),
    INCREMENTS(
        RUN_CYCLE
            + "field:text component:integer cell_row:integer cell_column:integer latitude longitude"
            + " increment forecast_spread analysis_spread dfs"),
    MEMBERS(RUN_CYCLE + "stage:text member:integer component:integer value weight"),
    GENEALOGY(RUN_CYCLE + "member:integer parent:integer"),
    PARAMETER_STATES(RUN_CYCLE + "name:text mean variance"),
    DIVERGENCES(RUN_CYCLE + "reason:text"),
    LOSSES(RUN_CYCLE + "outcome:text count:integer source:text"),
    BOUND(CYCLE + "trace"),
    RANKS(METHOD + "bin:integer count:long"),
    SKILL(METHOD + "sensor:text stage:text count:long bias rmse coverage"),
    PARAMETERS(METHOD + "name:text value stderr converged:flag"),
    ITERATIONS(METHOD + "iteration:integer log_likelihood"),
    SLOPES(METHOD + "name:text slope stderr"),
    COMPONENTS("component:integer name:text unit:text"),
    /** A row has a component in a gridded state, and a trajectory with group-by = pixel. */
    GRID(
        "component:integer trajectory:integer field:text cell_row:integer cell_column:integer"
            + " level:integer latitude longitude level_value");

    private final String columns;

    Table(String columns) {
      this.columns = "experiment:integer " + columns;
    }

    String label() {
      return name().toLowerCase(Locale.ROOT);
    }

    /** The summary's swept keys follow the method. */
    TableSchema schema(boolean isDated, boolean isGrouped, List<TableSchema.Column> swept) {
      List<TableSchema.Column> all = new ArrayList<>();
      for (String column : columns.split(" ", -1)) {
        String[] parts = (column + ":number").split(":", -1);
        if ((isDated || !parts[0].equals("timestamp"))
            && (isGrouped || !parts[0].equals("group_name"))) {
          all.add(TableSchema.Type.valueOf(parts[1].toUpperCase(Locale.ROOT)).named(parts[0]));
        }
      }
      all.addAll(2, swept);
      return new TableSchema(label(), all);
    }
  }

  public static ResultTables of(Study study, ResultFolder output) {
    List<Experiment> all = study.points().stream().map(Study.Point::experiment).toList();
    return new ResultTables(
        output.staging(),
        all.stream().anyMatch(Experiment::isDated),
        all.stream().anyMatch(each -> each.schedule() instanceof SeriesGroups),
        StatesOutput.valueOf(output.manifest().states().toUpperCase(Locale.ROOT)),
        study.output().members(),
        all.stream()
            .map(each -> each.schedule().placed())
            .filter(Objects::nonNull)
            .map(
                placed ->
                    placed.geometry().axes() == 3
                        ? List.of("latitude", "longitude")
                        : List.of("x", "y"))
            .findFirst()
            .orElse(List.of()));
  }

  /**
   * Whether a study has observations with places, or members in files. Its state may be too large
   * for a row for each component, so it has none unless output.states asks for them.
   */
  public static boolean isOffline(Study study) {
    return study.points().stream()
        .anyMatch(point -> point.experiment().schedule().placed() != null || hasMemberFiles(point));
  }

  /** Whether the prior's members or a method's static ones are read from files. */
  public static boolean hasMemberFiles(Study.Point point) {
    return point.settings().keySet().stream()
        .anyMatch(key -> key.equals("prior.ensemble.file") || key.endsWith(".static.file"));
  }

  TableSchema schema(Table table, List<TableSchema.Column> swept) {
    List<TableSchema.Column> all =
        new ArrayList<>(table.schema(isDated, isGrouped, swept).columns());
    if (table == Table.OBSERVATIONS) {
      addedColumns().forEach(name -> all.add(TableSchema.Type.NUMBER.named(name)));
    }
    return new TableSchema(table.label(), all);
  }

  /** What the observations table gains in a study whose observations have places. */
  List<String> addedColumns() {
    return placeColumns.isEmpty()
        ? List.of()
        : Stream.concat(placeColumns.stream(), FIT_COLUMNS.stream()).toList();
  }

  /** The cells that name a run and then a cycle. */
  @Nullable Object[] key(
      RunId run, Schedule schedule, int cycle, double time, @Nullable Long timestamp) {
    String group =
        schedule instanceof SeriesGroups groups ? groups.names().get(run.trajectory()) : null;
    @Nullable Object[] cells = {
      run.experiment(), run.method(), run.trajectory(), group, cycle, time, timestamp
    };
    if (!isGrouped) {
      System.arraycopy(cells, 4, cells, 3, 3);
    }
    return Arrays.copyOf(cells, 5 + (isGrouped ? 1 : 0) + (isDated ? 1 : 0));
  }
}
