package org.spindrift.run;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Scatter;
import org.spindrift.blocks.Split;
import org.spindrift.experiment.TwinSchedule;
import org.spindrift.io.parquet.TableWriter;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.Diagnosis;
import org.spindrift.method.Extras;
import org.spindrift.method.Innovations;
import org.spindrift.method.Scores;
import org.spindrift.method.Snapshot;
import org.spindrift.observation.Sensor;
import org.spindrift.run.cycle.CycleData;

/** Turns what one run finds into the rows of the tables. */
final class RunRows {
  private final TableRecorder recorder;
  private final ResultTables tables;
  private final Job job;
  private final @Nullable Object[] run;

  /** Whether output.states has chosen this trajectory. */
  private final boolean isDetailed;

  /** A run of components with its truth, which is empty for real data. */
  record Piece(Diagnosis.Estimate estimate, double[] truth) implements Serializable {}

  RunRows(TableRecorder recorder, ResultTables tables, Job job, int trajectory) {
    this.recorder = recorder;
    this.tables = tables;
    this.job = job;
    run = tables.run(job, trajectory);
    isDetailed = tables.states().includes(trajectory);
  }

  private @Nullable Object[] key(CycleData feed) {
    return tables.timed(run, feed.cycle(), feed.time(), feed.timestamp());
  }

  boolean hasMembers(int cycle) {
    return isDetailed && tables.members().includes(cycle);
  }

  void analysed(CycleData feed, Diagnosis diagnosis, BitSet rejected, double referenceError) {
    @Nullable Object[] key = key(feed);
    cycle(key, diagnosis, referenceError);
    if (job.experiment().schedule() instanceof TwinSchedule twin && twin.layers() != null) {
      LayerRows.write(recorder, key, twin.layers(), pieces(diagnosis.estimates(), feed));
    }
    if (isDetailed || !rejected.isEmpty()) {
      observations(key, feed, rejected);
    }
    if (!isDetailed) {
      return;
    }
    recorder.write(
        ResultTables.STATES,
        pieces(diagnosis.estimates(), feed),
        job,
        feed,
        (rows, piece) -> {
          Diagnosis.Estimate estimate = piece.estimate;
          states(rows, key, "forecast", estimate.first(), estimate.forecast(), piece.truth);
          states(rows, key, "analysis", estimate.first(), estimate.analysis(), piece.truth);
        });
    extras(key, feed, diagnosis.extras());
  }

  private void cycle(@Nullable Object[] key, Diagnosis diagnosis, double referenceError) {
    int dimension = job.experiment().dimension();
    Scores scores = diagnosis.scores();
    Innovations innovations = diagnosis.innovations();
    Diagnosis.Selection selection = diagnosis.selection();
    Extras.Genealogy genealogy = diagnosis.extras().genealogy();
    Extras.Descent descent = diagnosis.extras().descent();
    recorder
        .rows(ResultTables.CYCLES)
        .add(key)
        .put(scores.squaredError())
        .put(Math.sqrt(scores.variance() / dimension))
        .put(scores.crps() / dimension)
        .put(referenceError)
        .put(selection == null ? Double.NaN : selection.ess())
        .put(selection == null ? Double.NaN : selection.largest())
        .put(selection == null ? null : selection.resampled())
        .put(genealogy == null ? null : genealogy.ancestors())
        .put(diagnosis.logLikelihood())
        .put(innovations.count())
        .put(innovations.sum() / innovations.count())
        .put(Math.sqrt(innovations.squares() / innovations.count()))
        .put(innovations.ratios() / innovations.count())
        .put(descent == null ? null : descent.iterations())
        .put(descent == null ? null : descent.converged());
  }

  private void observations(@Nullable Object[] key, CycleData feed, BitSet rejected) {
    double[] values = feed.values();
    BitSet withheld = feed.withheld();
    BitSet ignored = job.filter().ignored();
    LinearMap view = job.experiment().observationModel().matrix();
    for (Sensor instrument : job.experiment().sensors()) {
      for (int i = instrument.first(); i < instrument.end(); i++) {
        if (!Double.isNaN(values[i])
            && (withheld.get(i) || !ignored.get(i))
            && (isDetailed || rejected.get(i))) {
          value(ResultTables.OBSERVATIONS, key, instrument, i, view)
              .put(values[i])
              .put(rejected.get(i) ? "rejected" : withheld.get(i) ? "withheld" : "used");
        }
      }
    }
  }

  /** Begins a row about one observed value. */
  private TableWriter value(
      ResultTables.Kind table, @Nullable Object[] key, Sensor instrument, int i, LinearMap view) {
    boolean seesOne = view.start(i + 1) == view.start(i) + 1;
    return recorder
        .rows(table)
        .add(key)
        .put(instrument.name())
        .put(i - instrument.first())
        .put(seesOne ? Integer.valueOf(view.column(view.start(i))) : null);
  }

  void withheld(
      CycleData feed, Sensor instrument, int i, String stage, double value, Moments expected) {
    value(
            ResultTables.WITHHELD,
            key(feed),
            instrument,
            i,
            job.experiment().observationModel().matrix())
        .put(value)
        .put(stage)
        .put(expected.mean()[i])
        .put(expected.variance()[i]);
  }

  void smoothed(CycleData feed, Moments moments, double[] truth) {
    if (isDetailed) {
      states(recorder.rows(ResultTables.STATES), key(feed), "smoothed", 0, moments, truth);
    }
  }

  void predicted(CycleData feed, Diagnosis diagnosis) {
    if (isDetailed) {
      Moments forecast = diagnosis.gather().forecast();
      states(recorder.rows(ResultTables.STATES), key(feed), "forecast", 0, forecast, feed.truth());
    }
  }

  private Blocks<Piece> pieces(Blocks<Diagnosis.Estimate> estimates, CycleData feed) {
    Blocks<double[]> truths = feed.truths();
    if (truths == null || (estimates.isLocal() && estimates.count() == 1)) {
      double[] truth = feed.truth();
      return estimates.map((tile, estimate) -> new Piece(estimate, truth));
    }
    Split tiles = new Split(job.experiment().dimension(), estimates.count());
    return estimates.zip(
        truths.exchange(
            new Scatter<double[], double[]>(
                tiles.count(),
                (tile, all) -> Arrays.copyOfRange(all, tiles.start(tile), tiles.start(tile + 1)))),
        (tile, estimate, truth) -> new Piece(estimate, truth));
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

  private void extras(@Nullable Object[] key, CycleData feed, Extras extras) {
    for (int k = 0; k < job.riders().size(); k++) {
      recorder
          .rows(ResultTables.PARAMETER_STATES)
          .add(key)
          .put(job.riders().get(k))
          .put(extras.parameters().mean()[k])
          .put(extras.parameters().variance()[k]);
    }
    Extras.Genealogy genealogy = extras.genealogy();
    if (genealogy != null) {
      recorder.write(
          ResultTables.GENEALOGY,
          genealogy.parents(),
          job,
          feed,
          (rows, parents) -> {
            for (int j = 0; j < parents.numbers().length; j++) {
              rows.add(key).put(parents.first() + j).put((int) parents.numbers()[j]);
            }
          });
    }
    Supplier<Snapshot.Pair> members = extras.members();
    if (members != null && hasMembers(feed.cycle())) {
      Snapshot.Pair pair = members.get();
      members(key, feed, "forecast", pair.forecast());
      members(key, feed, "analysis", pair.analysis());
    }
  }

  private void members(@Nullable Object[] key, CycleData feed, String stage, Snapshot snapshot) {
    int dimension = job.experiment().dimension();
    recorder.write(
        ResultTables.MEMBERS,
        snapshot.patches(),
        job,
        feed,
        (rows, patches) -> {
          for (Snapshot.Patch patch : patches) {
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
