package org.spindrift.run;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.spindrift.experiment.Estimation;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.FreeParameters;
import org.spindrift.experiment.Study;
import org.spindrift.experiment.Sweep;
import org.spindrift.io.files.Location;
import org.spindrift.io.parquet.TableWriter;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.model.Labels;
import org.spindrift.model.Model;
import org.spindrift.observation.Sensor;
import org.spindrift.run.maps.GridRows;
import org.spindrift.run.maps.MapWriter;
import org.spindrift.run.store.LearntParameters;
import org.spindrift.run.store.LedgerEntry;
import org.spindrift.run.store.ResultFolder;
import org.spindrift.run.store.RunProgress;
import org.spindrift.run.store.ScoreSums;
import org.spindrift.run.store.ScoreSums.Sum;

/** Writes the tables that sum the runs up. A resumed run writes them anew. */
final class SummaryTables {
  /** The most components that the components table names. */
  private static final int MOST_NAMED = 100_000;

  private final Plan plan;
  private final ResultFolder output;
  private final ResultTables tables;
  private final TableRecorder recorder;
  private final Set<LedgerEntry.TableFile> files = new HashSet<>();

  SummaryTables(Plan plan, ResultFolder output) {
    this.plan = plan;
    this.output = output;
    tables = plan.tables(output.manifest());
    recorder = new TableRecorder(output.workshop(), tables, files);
  }

  Set<LedgerEntry.TableFile> write() {
    List<MethodScores> cards =
        plan.entries().stream().map(each -> MethodScores.of(each, output)).toList();
    Sweep sweep = plan.study().settings().sweep();
    SweepColumns swept = new SweepColumns(sweep);
    try (recorder) {
      TableWriter summary = recorder.open(ResultTables.summary(swept.columns()));
      for (MethodScores card : cards) {
        summary(card, summary, swept);
        divergences(card, recorder.rows(ResultTables.DIVERGENCES));
        ranks(card);
        skill(card);
        lesson(card);
        riders(card);
      }
      for (ConvergenceRates.Slope slope : ConvergenceRates.of(sweep, cards)) {
        row(ResultTables.SLOPES, slope.job())
            .put(slope.key())
            .put(slope.value())
            .put(slope.standardError());
      }
      new TreeMap<>(output.done().bounds()).forEach(this::bound);
      components();
      grids();
    }
    return files;
  }

  private void components() {
    List<Study.Point> points = plan.study().points();
    for (int point = 0; point < points.size(); point++) {
      Model model = points.get(point).experiment().model();
      if (model.dimension() <= MOST_NAMED) {
        Labels labels = model.labels();
        for (int i = 0; i < model.dimension(); i++) {
          String unit = labels.unit(i);
          recorder
              .rows(ResultTables.COMPONENTS)
              .add(point, i, labels.name(i), unit.isEmpty() ? null : unit);
        }
      }
    }
  }

  private void grids() {
    Location maps = output.pendingMaps();
    maps.delete();
    if (MapWriter.isGridded(plan.study())) {
      GridRows.write(plan.study(), recorder.rows(ResultTables.GRID));
      MapWriter.write(
          plan.study(), output.committed(ResultTables.STATES.name()), tables.states(), maps);
    }
  }

  private TableWriter row(ResultTables.Kind table, Job job) {
    return recorder.rows(table).add(job.point(), job.method());
  }

  private void summary(MethodScores card, TableWriter rows, SweepColumns swept) {
    Job job = card.job();
    double[] traces = output.done().bounds().getOrDefault(job.point(), new double[0]);
    double smoothed = card.sum(Sum.SMOOTHED_SCORED);
    ToDoubleFunction<Sum> count =
        sum -> card.runs().stream().mapToDouble(run -> run.tally().get(sum)).sum();
    boolean isGated =
        job.experiment().sensors().stream().anyMatch(each -> Double.isFinite(each.gate()));
    boolean hasWindows = count.applyAsDouble(Sum.WINDOWS) > 0;
    // Groups are parts of one set of data, and a twin's trajectories are repeats.
    int repeats = job.experiment().isTwin() ? card.runs().size() : 1;
    rows.add(job.point(), job.method())
        .add(swept.cells(job.point(), card.entry().method()))
        .put(card.mean(Sum.SQUARED_ERROR))
        .put(card.standardError(Sum.SQUARED_ERROR))
        .put(card.mean(Sum.RMSE))
        .put(card.mean(Sum.SPREAD))
        .put(card.mean(Sum.CRPS))
        .put(
            Arrays.stream(traces)
                .skip(job.experiment().schedule().burnIn())
                .average()
                .orElse(Double.NaN))
        .put(card.sum(Sum.LOG_LIKELIHOOD) / repeats)
        .put(card.sum(Sum.SMOOTHED_SQUARED_ERROR) / smoothed)
        .put(card.sum(Sum.SMOOTHED_RMSE) / smoothed)
        .put(card.mean(Sum.REFERENCE_ERROR))
        .put(card.standardError(Sum.REFERENCE_ERROR))
        .put(card.normality())
        .put(card.sum(Sum.LAST_ANCESTORS) / card.runs().size())
        .put(isGated ? Long.valueOf((long) count.applyAsDouble(Sum.REJECTED)) : null)
        .put(hasWindows ? Long.valueOf((long) count.applyAsDouble(Sum.SCORED)) : null)
        .put(hasWindows ? Long.valueOf((long) count.applyAsDouble(Sum.UNCONVERGED)) : null)
        .put((int) card.runs().stream().filter(RunProgress::hasDiverged).count())
        .put(card.runs().stream().mapToDouble(RunProgress::seconds).sum());
  }

  private void divergences(MethodScores card, TableWriter rows) {
    for (int trajectory = 0; trajectory < card.runs().size(); trajectory++) {
      RunProgress run = card.runs().get(trajectory);
      if (run.hasDiverged()) {
        Experiment experiment = card.job().experiment().of(trajectory);
        // A user's model that fails in the forecast is put down to the last cycle.
        int cycle = Math.min(run.cycle() + 1, experiment.schedule().cycles());
        rows.add(timed(tables.run(card.job(), trajectory), experiment, cycle))
            .put(run.divergence());
      }
    }
  }

  private @Nullable Object[] timed(@Nullable Object[] leading, Experiment experiment, int cycle) {
    return tables.timed(
        leading, cycle, experiment.schedule().time(cycle), experiment.timestamp(cycle));
  }

  private void ranks(MethodScores card) {
    if (card.job().experiment().isTwin()) {
      TableWriter rows = recorder.rows(ResultTables.RANKS);
      double[] counts = card.total().map(ScoreSums::ranks).orElse(new double[0]);
      for (int bin = 0; bin < counts.length; bin++) {
        rows.add(card.job().point(), card.job().method(), bin, (long) counts[bin]);
      }
    }
  }

  private void skill(MethodScores card) {
    double[] sums = card.total().map(ScoreSums::skill).orElse(new double[0]);
    List<Sensor> sensors = card.job().experiment().sensors();
    for (int k = 0; k < sensors.size() && sums.length > 0; k++) {
      for (int stage = 0; stage < RunScorer.STAGES.size(); stage++) {
        int at = RunScorer.place(k, stage);
        if (sums[at] > 0) {
          row(ResultTables.SKILL, card.job())
              .add(sensors.get(k).name(), RunScorer.STAGES.get(stage), (long) sums[at])
              .put(sums[at + 1] / sums[at])
              .put(Math.sqrt(sums[at + 2] / sums[at]))
              .put(sums[at + 3] / sums[at]);
        }
      }
    }
  }

  private void lesson(MethodScores card) {
    Estimation estimation = card.entry().method().estimation();
    LearntParameters lesson = output.done().lessons().get(card.job().run(0));
    if (estimation == null || lesson == null) {
      return;
    }
    FreeParameters learnt = lesson.teach(estimation.start());
    List<String> names = learnt.names();
    double[] values = learnt.numbers();
    for (int k = 0; k < values.length; k++) {
      row(ResultTables.PARAMETERS, card.job())
          .add(names.get(k), values[k], lesson.errors()[k], lesson.hasConverged());
    }
    for (int k = 0; k < lesson.history().length; k++) {
      row(ResultTables.ITERATIONS, card.job()).put(k).put(lesson.history()[k]);
    }
  }

  /** The last analyses, averaged over the trajectories. */
  private void riders(MethodScores card) {
    List<String> names = card.job().riders();
    double[] sums =
        card.total().map(ScoreSums::riders).orElse(Vectors.filled(2 * names.size(), Double.NaN));
    int runs = card.runs().size();
    for (int k = 0; k < names.size(); k++) {
      row(ResultTables.PARAMETERS, card.job())
          .add(names.get(k), sums[k] / runs, Math.sqrt(sums[names.size() + k]) / runs, null);
    }
  }

  private void bound(int point, double[] traces) {
    Experiment experiment = plan.study().points().get(point).experiment();
    for (int cycle = 1; cycle <= traces.length; cycle++) {
      recorder
          .rows(ResultTables.BOUND)
          .add(timed(new Object[] {point}, experiment, cycle))
          .put(traces[cycle - 1]);
    }
  }
}
