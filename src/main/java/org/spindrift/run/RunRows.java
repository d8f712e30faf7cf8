package org.spindrift.run;

import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Blocks;
import org.spindrift.experiment.TwinSchedule;
import org.spindrift.io.parquet.TableWriter;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.Diagnostics;
import org.spindrift.method.Estimate;
import org.spindrift.method.Innovations;
import org.spindrift.observation.ObservedValues;
import org.spindrift.observation.Sensor;
import org.spindrift.run.cycle.CycleData;
import org.spindrift.run.cycle.CycleResult;
import org.spindrift.run.score.Scores;

/** Turns what one run finds into the rows of the tables. */
final class RunRows {
  private final TableRecorder recorder;
  private final ResultTables tables;
  private final Job job;
  private final @Nullable Object[] run;

  /** Whether output.states has chosen this trajectory. */
  private final boolean isDetailed;

  /** The components from {@code first} on, with their truth, which is empty for real data. */
  record StateRun(int first, Moments forecast, Moments analysis, double[] truth)
      implements Serializable {}

  RunRows(TableRecorder recorder, ResultTables tables, Job job, int trajectory) {
    this.recorder = recorder;
    this.tables = tables;
    this.job = job;
    run = tables.run(job, trajectory);
    isDetailed = tables.states().includes(trajectory);
  }

  private @Nullable Object[] key(CycleData data) {
    return tables.timed(run, data.cycle(), data.time(), data.timestamp());
  }

  boolean hasMembers(int cycle) {
    return isDetailed && tables.members().includes(cycle);
  }

  void analysed(CycleData data, CycleResult result, double referenceError) {
    @Nullable Object[] key = key(data);
    cycle(key, result.scores(), result.diagnostics(), referenceError);
    if (job.experiment().schedule() instanceof TwinSchedule twin && twin.layers() != null) {
      LayerRows.write(recorder, key, twin.layers(), stateRuns(data, result));
    }
    if (isDetailed || !result.rejected().isEmpty()) {
      observations(key, data.observed(), result.rejected());
    }
    if (isDetailed) {
      recorder.write(
          ResultTables.STATES,
          stateRuns(data, result),
          job,
          data,
          (rows, own) -> {
            states(rows, key, "forecast", own.first, own.forecast, own.truth);
            states(rows, key, "analysis", own.first, own.analysis, own.truth);
          });
      parametersAndGenealogy(key, data, result.diagnostics());
    }
  }

  private void cycle(
      @Nullable Object[] key, Scores scores, Diagnostics diagnostics, double referenceError) {
    int dimension = job.experiment().dimension();
    Innovations innovations = diagnostics.innovations();
    Diagnostics.Weights weights = diagnostics.weights();
    Diagnostics.Genealogy genealogy = diagnostics.genealogy();
    Diagnostics.Minimisation minimisation = diagnostics.minimisation();
    recorder
        .rows(ResultTables.CYCLES)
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

  private void observations(@Nullable Object[] key, ObservedValues observed, BitSet rejected) {
    int usable = 0;
    for (int k = 0; k < observed.entries().length; k++) {
      int entry = observed.entries()[k];
      boolean isWithheld = observed.withheld().get(k);
      if (isWithheld || !job.ignored().get(entry)) {
        boolean isRejected = !isWithheld && rejected.get(usable++);
        if (isDetailed || isRejected) {
          value(ResultTables.OBSERVATIONS, key, entry, observed.values()[k])
              .put(isRejected ? "rejected" : isWithheld ? "withheld" : "used");
        }
      }
    }
  }

  /** Begins a row about one observed value. */
  private TableWriter value(
      ResultTables.Kind table, @Nullable Object[] key, int entry, double value) {
    List<Sensor> sensors = job.experiment().sensors();
    Sensor sensor = sensors.get(Sensor.indexOf(sensors, entry));
    LinearMap matrix = job.experiment().observationModel().matrix();
    boolean readsOne = matrix.start(entry + 1) == matrix.start(entry) + 1;
    return recorder
        .rows(table)
        .add(key)
        .put(sensor.name())
        .put(entry - sensor.first())
        .put(readsOne ? Integer.valueOf(matrix.column(matrix.start(entry))) : null)
        .put(value);
  }

  void withheld(
      CycleData data, int entry, double value, String stage, double mean, double variance) {
    value(ResultTables.WITHHELD, key(data), entry, value).put(stage).put(mean).put(variance);
  }

  /** Writes a stage of the whole state. */
  void states(CycleData data, String stage, Moments moments) {
    if (isDetailed) {
      states(recorder.rows(ResultTables.STATES), key(data), stage, 0, moments, data.truth());
    }
  }

  private static Blocks<StateRun> stateRuns(CycleData data, CycleResult result) {
    return data.withTruth(
        result
            .diagnostics()
            .forecast()
            .zip(
                result.estimate().marginals(),
                (i, before, after) ->
                    new StateRun(before.first(), before.moments(), after.moments(), new double[0])),
        (i, own, truth) ->
            new StateRun(
                own.first,
                own.forecast,
                own.analysis,
                truth.of(own.first, own.forecast.mean().length)));
  }

  private static void states(
      TableWriter rows,
      @Nullable Object[] key,
      String stage,
      int first,
      Moments moments,
      double[] truth) {
    for (int i = 0; i < moments.mean().length; i++) {
      rows.add(key)
          .put(stage)
          .put(first + i)
          .put(moments.mean()[i])
          .put(moments.variance()[i])
          .put(truth.length == 0 ? Double.NaN : truth[i]);
    }
  }

  private void parametersAndGenealogy(
      @Nullable Object[] key, CycleData data, Diagnostics diagnostics) {
    Moments parameters = diagnostics.parameters();
    for (int k = 0; k < job.riders().size(); k++) {
      recorder
          .rows(ResultTables.PARAMETER_STATES)
          .add(key)
          .put(job.riders().get(k))
          .put(parameters.mean()[k])
          .put(parameters.variance()[k]);
    }
    Diagnostics.Genealogy genealogy = diagnostics.genealogy();
    if (genealogy != null) {
      recorder.write(
          ResultTables.GENEALOGY,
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

  /** Writes the members before and after an analysis, if the method has any. */
  void members(CycleData data, Estimate forecast, Estimate analysis) {
    if (forecast.hasMembers()) {
      members(data, "forecast", forecast);
      members(data, "analysis", analysis);
    }
  }

  private void members(CycleData data, String stage, Estimate estimate) {
    @Nullable Object[] key = key(data);
    int dimension = job.experiment().dimension();
    recorder.write(
        ResultTables.MEMBERS,
        estimate.members(),
        job,
        data,
        (rows, patches) -> {
          for (Estimate.Patch patch : patches) {
            int components = Math.min(patch.values().length, dimension - patch.firstComponent());
            for (int i = 0; i < components; i++) {
              for (int j = 0; j < patch.weights().length; j++) {
                rows.add(key)
                    .put(stage)
                    .put(patch.firstMember() + j)
                    .put(patch.firstComponent() + i)
                    .put(patch.values()[i][j])
                    .put(patch.weights()[j]);
              }
            }
          }
        });
  }
}
