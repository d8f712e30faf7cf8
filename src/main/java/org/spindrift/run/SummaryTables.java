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
import org.spindrift.experiment.Study;
import org.spindrift.experiment.Sweep;
import org.spindrift.experiment.estimate.FreeParameters;
import org.spindrift.io.files.Location;
import org.spindrift.io.parquet.TableWriter;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.model.Labels;
import org.spindrift.model.Model;
import org.spindrift.observation.Sensor;
import org.spindrift.run.maps.MapWriter;
import org.spindrift.run.store.LearntParameters;
import org.spindrift.run.store.LedgerEntry;
import org.spindrift.run.store.ResultFolder;
import org.spindrift.run.store.RunProgress;
import org.spindrift.run.store.ScoreSums;
import org.spindrift.run.store.ScoreSums.Sum;

/** Writes the tables that summarise the runs. A resumed run writes them anew. */
final class SummaryTables {

  private static final int MAX_NAMED_COMPONENTS = 100_000;

  private final Plan plan;
  private final ResultFolder output;
  private final ResultTables tables;
  private final TableRecorder recorder;
  private final Set<LedgerEntry.TableFile> files = new HashSet<>();

  SummaryTables(Plan plan, ResultFolder output) {
    this.plan = plan;
    this.output = output;
    tables = plan.tables(output.manifest());
    recorder = new TableRecorder(output.staging(), tables, files);
  }

  Set<LedgerEntry.TableFile> write() {
    List<MethodScores> allScores =
        plan.entries().stream().map(each -> MethodScores.of(each, output)).toList();
    Sweep sweep = plan.study().settings().sweep();
    SweepColumns swept = new SweepColumns(sweep);
    try (recorder) {
      TableWriter summary = recorder.open(ResultTables.summary(swept.columns()));
      for (MethodScores scores : allScores) {
        summary(scores, summary, swept);
        divergences(scores, recorder.rows(ResultTables.DIVERGENCES));
        ranks(scores);
        skill(scores);
        estimatedParameters(scores);
        augmentedParameters(scores);
      }
      for (ConvergenceRates.Slope slope : ConvergenceRates.of(sweep, allScores)) {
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
      if (model.dimension() <= MAX_NAMED_COMPONENTS) {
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
      MapWriter.write(
          plan.study(),
          recorder.rows(ResultTables.GRID),
          output.committed(ResultTables.STATES.name()),
          tables.states(),
          maps);
    }
  }

  private TableWriter row(ResultTables.Kind table, Job job) {
    return recorder.rows(table).add(job.point(), job.method());
  }

  private void summary(MethodScores scores, TableWriter rows, SweepColumns swept) {
    Job job = scores.job();
    double[] traces = output.done().bounds().getOrDefault(job.point(), new double[0]);
    double smoothed = scores.sum(Sum.SMOOTHED_SCORED);
    ToDoubleFunction<Sum> count =
        sum -> scores.runs().stream().mapToDouble(run -> run.scores().get(sum)).sum();
    boolean isGated =
        job.experiment().sensors().stream().anyMatch(each -> Double.isFinite(each.gate()));
    boolean hasWindows = count.applyAsDouble(Sum.WINDOWS) > 0;
    // Groups are parts of one set of data, and a twin's trajectories are repeats.
    int repeats = job.experiment().isTwin() ? scores.runs().size() : 1;
    rows.add(job.point(), job.method())
        .add(swept.cells(job.point(), scores.entry().method()))
        .put(scores.mean(Sum.SQUARED_ERROR))
        .put(scores.standardError(Sum.SQUARED_ERROR))
        .put(scores.mean(Sum.RMSE))
        .put(scores.mean(Sum.SPREAD))
        .put(scores.mean(Sum.CRPS))
        .put(
            Arrays.stream(traces)
                .skip(job.experiment().schedule().burnIn())
                .average()
                .orElse(Double.NaN))
        .put(scores.sum(Sum.LOG_LIKELIHOOD) / repeats)
        .put(scores.sum(Sum.SMOOTHED_SQUARED_ERROR) / smoothed)
        .put(scores.sum(Sum.SMOOTHED_RMSE) / smoothed)
        .put(scores.mean(Sum.REFERENCE_ERROR))
        .put(scores.standardError(Sum.REFERENCE_ERROR))
        .put(scores.normality())
        .put(scores.sum(Sum.LAST_ANCESTORS) / scores.runs().size())
        .put(isGated ? Long.valueOf((long) count.applyAsDouble(Sum.REJECTED)) : null)
        .put(hasWindows ? Long.valueOf((long) count.applyAsDouble(Sum.SCORED)) : null)
        .put(hasWindows ? Long.valueOf((long) count.applyAsDouble(Sum.UNCONVERGED)) : null)
        .put((int) scores.runs().stream().filter(RunProgress::hasDiverged).count())
        .put(scores.runs().stream().mapToDouble(RunProgress::seconds).sum());
  }

  private void divergences(MethodScores scores, TableWriter rows) {
    for (int trajectory = 0; trajectory < scores.runs().size(); trajectory++) {
      RunProgress run = scores.runs().get(trajectory);
      if (run.hasDiverged()) {
        Experiment experiment = scores.job().experiment().forTrajectory(trajectory);
        // A user's model that fails in the forecast is reported at the last cycle.
        int cycle = Math.min(run.cycle() + 1, experiment.schedule().cycles());
        rows.add(timed(tables.run(scores.job(), trajectory), experiment, cycle))
            .put(run.divergence());
      }
    }
  }

  private @Nullable Object[] timed(@Nullable Object[] leading, Experiment experiment, int cycle) {
    return tables.timed(
        leading, cycle, experiment.schedule().time(cycle), experiment.timestamp(cycle));
  }

  private void ranks(MethodScores scores) {
    if (scores.job().experiment().isTwin()) {
      TableWriter rows = recorder.rows(ResultTables.RANKS);
      double[] counts = scores.total().map(ScoreSums::ranks).orElse(new double[0]);
      for (int bin = 0; bin < counts.length; bin++) {
        rows.add(scores.job().point(), scores.job().method(), bin, (long) counts[bin]);
      }
    }
  }

  private void skill(MethodScores scores) {
    double[] sums = scores.total().map(ScoreSums::skill).orElse(new double[0]);
    List<Sensor> sensors = scores.job().experiment().sensors();
    for (int k = 0; k < sensors.size() && sums.length > 0; k++) {
      for (int stage = 0; stage < SkillScorer.STAGES.size(); stage++) {
        int at = SkillScorer.offset(k, stage);
        if (sums[at] > 0) {
          row(ResultTables.SKILL, scores.job())
              .add(sensors.get(k).name(), SkillScorer.STAGES.get(stage), (long) sums[at])
              .put(sums[at + 1] / sums[at])
              .put(Math.sqrt(sums[at + 2] / sums[at]))
              .put(sums[at + 3] / sums[at]);
        }
      }
    }
  }

  private void estimatedParameters(MethodScores scores) {
    Estimation estimation = scores.entry().method().estimation();
    LearntParameters estimate = output.done().learnt().get(scores.job().run(0));
    if (estimation == null || estimate == null) {
      return;
    }
    FreeParameters learnt = estimate.applyTo(estimation.start());
    List<String> names = learnt.names();
    double[] values = learnt.numbers();
    for (int k = 0; k < values.length; k++) {
      row(ResultTables.PARAMETERS, scores.job())
          .add(names.get(k), values[k], estimate.errors()[k], estimate.hasConverged());
    }
    for (int k = 0; k < estimate.history().length; k++) {
      row(ResultTables.ITERATIONS, scores.job()).put(k).put(estimate.history()[k]);
    }
  }

  /** The last analysis of each parameter in the state, averaged over the trajectories. */
  private void augmentedParameters(MethodScores scores) {
    List<String> names = scores.job().riders();
    double[] sums =
        scores
            .total()
            .map(ScoreSums::parameterMoments)
            .orElse(Vectors.filled(2 * names.size(), Double.NaN));
    int runs = scores.runs().size();
    for (int k = 0; k < names.size(); k++) {
      row(ResultTables.PARAMETERS, scores.job())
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
