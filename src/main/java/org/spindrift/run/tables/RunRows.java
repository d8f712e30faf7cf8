package org.spindrift.run.tables;

import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Blocks;
import org.spindrift.experiment.Estimation;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.GridLayers;
import org.spindrift.experiment.TwinSchedule;
import org.spindrift.experiment.data.Schedule;
import org.spindrift.io.parquet.TableWriter;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.ComponentMoments;
import org.spindrift.method.Diagnostics;
import org.spindrift.method.Estimate;
import org.spindrift.method.Innovations;
import org.spindrift.observation.ObservedValues;
import org.spindrift.observation.Sensor;
import org.spindrift.run.cycle.CycleData;
import org.spindrift.run.cycle.CycleResult;
import org.spindrift.run.cycle.MemberLoss;
import org.spindrift.run.score.Scores;
import org.spindrift.run.store.RunId;
import org.spindrift.run.tables.ResultTables.Table;
import org.spindrift.run.tables.TableRecorder.BlockWriter;
import org.spindrift.settings.Section;

/**
 * Turns what one run finds into the rows of the tables.
 *
 * @param job its index in the plan, by which files are sorted
 * @param augmentedKeys the parameters that the method estimates as part of its state
 */
public record RunRows(
    TableRecorder recorder,
    RunId run,
    int job,
    Estimation.Variant setup,
    List<String> augmentedKeys) {
  /** The components from {@code first} on, with their truth, which is empty for real data. */
  private record Tile(int first, Moments forecast, Moments analysis, double[] truth)
      implements Serializable {
    void write(TableWriter rows, @Nullable Object[] key, String stage, Moments moments) {
      for (int i = 0; i < moments.mean().length; i++) {
        rows.add(key).put(stage).put(first + i).put(moments.mean()[i]).put(moments.variance()[i]);
        rows.put(truth.length == 0 ? Double.NaN : truth[i]);
      }
    }
  }

  /** Every result has the cycles table, even if its runs all diverge at once. */
  public RunRows {
    recorder.rows(Table.CYCLES);
  }

  Experiment experiment() {
    return setup.experiment();
  }

  /** Whether output.states has chosen this trajectory. */
  private boolean isDetailed() {
    return recorder.tables.states().includes(run.trajectory());
  }

  @Nullable Object[] key(CycleData data) {
    Schedule schedule = experiment().schedule();
    return recorder.tables.key(run, schedule, data.cycle(), data.time(), data.timestamp());
  }

  boolean hasMembers(int cycle) {
    return isDetailed() && recorder.tables.members().includes(cycle);
  }

  void analysed(CycleData data, CycleResult result, double referenceError) {
    @Nullable Object[] key = key(data);
    cycle(key, result.scores(), result.diagnostics(), referenceError);
    if (experiment().schedule() instanceof TwinSchedule twin && twin.layers() != null) {
      layers(key, twin.layers(), tiles(data, result));
    }
    if (isDetailed() || !result.rejected().isEmpty()) {
      observations(key, data.observed(), result.rejected(), result.leftOut());
    }
    if (isDetailed()) {
      BlockWriter<Tile> writer =
          (rows, own) -> {
            own.write(rows, key, "forecast", own.forecast);
            own.write(rows, key, "analysis", own.analysis);
          };
      recorder.write(Table.STATES, tiles(data, result), job, data, writer);
      parametersAndGenealogy(key, data, result.diagnostics());
    }
  }

  private void cycle(
      @Nullable Object[] key, Scores scores, Diagnostics diagnostics, double referenceError) {
    int dimension = experiment().dimension();
    Innovations innovations = diagnostics.innovations();
    Diagnostics.Weights weights = diagnostics.weights();
    Diagnostics.Genealogy genealogy = diagnostics.genealogy();
    Diagnostics.Minimisation minimisation = diagnostics.minimisation();
    recorder
        .rows(Table.CYCLES)
        .add(key)
        .put(scores.squaredError())
        .put(Math.sqrt(scores.variance() / dimension))
        .put(scores.crps() / dimension)
        .put(referenceError)
        .put(weights == null ? Double.NaN : weights.ess())
        .put(weights == null ? Double.NaN : weights.largest())
        .put(weights == null ? null : weights.resampled())
        .put(genealogy == null ? null : genealogy.ancestors())
        .put(diagnostics.logLikelihood())
        .put(innovations.count())
        .put(innovations.sum() / innovations.count())
        .put(Math.sqrt(innovations.squares() / innovations.count()))
        .put(innovations.ratios() / innovations.count())
        .put(minimisation == null ? null : minimisation.iterations())
        .put(minimisation == null ? null : minimisation.converged());
  }

  /** A gridded twin's errors by field and level, summed where the tiles live. */
  private void layers(@Nullable Object[] key, GridLayers layers, Blocks<Tile> tiles) {
    double[] sums =
        tiles.reduce(
            (index, own) ->
                Vectors.concat(
                    layers.sums(own.first, own.forecast, own.truth),
                    layers.sums(own.first, own.analysis, own.truth)),
            (earlier, later) -> Vectors.plus(earlier, 1, later));
    boolean hasLevels = layers.levels().length > 0;
    for (int row = 0; row < 2 * layers.count(); row++) {
      int at = GridLayers.SUMS * row;
      double count = sums[at];
      if (count > 0) {
        int level = row % layers.depth();
        String field = layers.fields().get(row % layers.count() / layers.depth());
        TableWriter rows = recorder.rows(Table.LAYERS).add(key);
        rows.add(row < layers.count() ? "forecast" : "analysis", field.isEmpty() ? null : field);
        rows.add(hasLevels ? level : null, hasLevels ? layers.levels()[level] : null, (long) count);
        rows.put(sums[at + 1] / count);
        rows.put(Math.sqrt(sums[at + 2] / count)).put(Math.sqrt(sums[at + 3] / count));
      }
    }
  }

  void observations(
      @Nullable Object[] key, ObservedValues observed, BitSet rejected, BitSet leftOut) {
    int usable = 0;
    @Nullable Object[] noPlace = new Object[recorder.tables.addedColumns().size()];
    for (int k = 0; k < observed.entries().length; k++) {
      int entry = observed.entries()[k];
      boolean isWithheld = observed.withheld().get(k);
      if (isWithheld || !setup.ignored().get(entry)) {
        String status = isWithheld ? "withheld" : leftOut.get(usable) ? "left-out" : "used";
        boolean isRejected = !isWithheld && rejected.get(usable++);
        if (isDetailed() || isRejected) {
          value(Table.OBSERVATIONS, key, entry, observed.values()[k])
              .put(isRejected ? "rejected" : status)
              .add(noPlace);
        }
      }
    }
  }

  void loss(CycleData data, MemberLoss loss) {
    recorder
        .rows(Table.LOSSES)
        .add(key(data))
        .put(Section.word(loss.outcome()))
        .put(loss.count())
        .put(loss.source());
  }

  /** Begins a row about one observed value. */
  TableWriter value(Table table, @Nullable Object[] key, int entry, double value) {
    List<Sensor> sensors = experiment().sensors();
    Sensor sensor = sensors.get(Sensor.indexOf(sensors, entry));
    LinearMap matrix = experiment().observationModel().matrix();
    boolean readsOne = matrix.start(entry + 1) == matrix.start(entry) + 1;
    Integer component = readsOne ? matrix.column(matrix.start(entry)) : null;
    TableWriter rows = recorder.rows(table).add(key);
    return rows.put(sensor.name()).put(entry - sensor.first()).put(component).put(value);
  }

  /** Writes a stage of the whole state. */
  void states(CycleData data, String stage, Moments moments) {
    if (isDetailed()) {
      Tile whole = new Tile(0, moments, moments, data.truth());
      whole.write(recorder.rows(Table.STATES), key(data), stage, moments);
    }
  }

  private static Blocks<Tile> tiles(CycleData data, CycleResult result) {
    Blocks<ComponentMoments> forecast = result.diagnostics().forecast();
    Blocks<Tile> tiles =
        forecast.zip(
            result.estimate().marginals(),
            (i, before, after) ->
                new Tile(before.first(), before.moments(), after.moments(), new double[0]));
    return data.withTruth(
        tiles,
        (i, own, all) -> {
          double[] truth = all.of(own.first, own.forecast.mean().length);
          return new Tile(own.first, own.forecast, own.analysis, truth);
        });
  }

  private void parametersAndGenealogy(
      @Nullable Object[] key, CycleData data, Diagnostics diagnostics) {
    Moments parameters = diagnostics.parameters();
    for (int k = 0; k < augmentedKeys.size(); k++) {
      TableWriter rows = recorder.rows(Table.PARAMETER_STATES).add(key);
      rows.put(augmentedKeys.get(k)).put(parameters.mean()[k]).put(parameters.variance()[k]);
    }
    Diagnostics.Genealogy genealogy = diagnostics.genealogy();
    if (genealogy != null) {
      recorder.write(
          Table.GENEALOGY,
          genealogy.parents(),
          job,
          data,
          (rows, parents) -> {
            for (int j = 0; j < parents.numbers().length; j++) {
              rows.add(key).put(parents.first() + j).put((int) parents.numbers()[j]);
            }
          });
    }
  }

  void members(CycleData data, String stage, Estimate estimate) {
    @Nullable Object[] key = key(data);
    int dimension = experiment().dimension();
    BlockWriter<List<Estimate.Patch>> writer =
        (rows, patches) -> {
          for (Estimate.Patch patch : patches) {
            int components = Math.min(patch.values().length, dimension - patch.firstComponent());
            for (int i = 0; i < components; i++) {
              for (int j = 0; j < patch.weights().length; j++) {
                rows.add(key).put(stage).put(patch.firstMember() + j);
                rows.put(patch.firstComponent() + i)
                    .put(patch.values()[i][j])
                    .put(patch.weights()[j]);
              }
            }
          }
        };
    recorder.write(Table.MEMBERS, estimate.members(), job, data, writer);
  }
}
