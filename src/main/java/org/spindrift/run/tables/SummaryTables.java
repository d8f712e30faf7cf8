package org.spindrift.run.tables;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.StatesOutput;
import org.spindrift.experiment.Study;
import org.spindrift.experiment.Sweep;
import org.spindrift.experiment.data.Schedule;
import org.spindrift.experiment.estimate.FreeParameters;
import org.spindrift.io.CompletedResult;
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
import org.spindrift.run.store.RunId;
import org.spindrift.run.store.RunProgress;
import org.spindrift.run.store.ScoreSums;
import org.spindrift.run.store.ScoreSums.Sum;
import org.spindrift.run.tables.ResultTables.Table;

/** Writes the tables that summarise the runs. A resumed run writes them anew. */
public record SummaryTables(Study study, ResultFolder output, TableRecorder recorder) {
  private static final int MAX_NAMED_COMPONENTS = 100_000;

  /** The consumer sees all the tables in place, just before the result is marked complete. */
  public static void publish(Study study, ResultFolder output, Consumer<CompletedResult> lastStep) {
    Set<LedgerEntry.TableFile> files = new HashSet<>();
    try (TableRecorder recorder = new TableRecorder(ResultTables.of(study, output), files)) {
      new SummaryTables(study, output, recorder).write();
    }
    output.publish(files, Stream.of(Table.values()).map(Table::label).toList(), lastStep);
  }

  private void write() {
    boolean listsComponents =
        recorder.tables.states() != StatesOutput.NONE || !ResultTables.isOffline(study);
    Sweep sweep = study.settings().sweep();
    SweepColumns swept = new SweepColumns(sweep);
    recorder.open(Table.SUMMARY, swept.columns);
    List<MethodScores> all = new ArrayList<>();
    for (int point = 0; point < study.points().size(); point++) {
      Experiment experiment = study.points().get(point).experiment();
      double[] traces = output.done().bounds().getOrDefault(point, new double[0]);
      for (Study.Method method : study.points().get(point).methods()) {
        MethodScores scores = MethodScores.of(point, experiment, method, output);
        all.add(scores);
        summary(scores, swept, traces);
        divergences(scores);
        ranks(scores);
        skill(scores);
        parameters(scores);
      }
      bound(point, experiment, traces);
      if (listsComponents) {
        components(point, experiment.model());
      }
    }
    for (int axis = 0; axis < sweep.axes().size(); axis++) {
      ConvergenceRates.write(sweep, axis, all, recorder);
    }
    Location maps = output.pendingMaps();
    maps.delete();
    if (listsComponents && MapWriter.isGridded(study)) {
      List<Location> states = output.committed(Table.STATES.label());
      MapWriter.write(study, recorder.rows(Table.GRID), states, recorder.tables.states(), maps);
    }
  }

  private TableWriter row(Table table, MethodScores scores) {
    return scores.row(recorder.rows(table));
  }

  private void summary(MethodScores scores, SweepColumns swept, double[] traces) {
    Experiment experiment = scores.experiment();
    int burnIn = experiment.schedule().burnIn();
    double smoothed = scores.sum(Sum.SMOOTHED_SCORED);
    Function<Sum, Long> count = sum -> (long) scores.each(sum).sum();
    boolean isGated = experiment.sensors().stream().anyMatch(each -> Double.isFinite(each.gate()));
    boolean hasWindows = count.apply(Sum.WINDOWS) > 0;
    // Groups are parts of one set of data, and a twin's trajectories are repeats.
    int repeats = experiment.isTwin() ? scores.runs().size() : 1;
    row(Table.SUMMARY, scores)
        .add(swept.cells(scores.point(), scores.method()))
        .add(scores.mean(Sum.SQUARED_ERROR), scores.standardError(Sum.SQUARED_ERROR))
        .add(scores.mean(Sum.RMSE), scores.mean(Sum.SPREAD), scores.mean(Sum.CRPS))
        .put(Arrays.stream(traces).skip(burnIn).average().orElse(Double.NaN))
        .put(scores.sum(Sum.LOG_LIKELIHOOD) / repeats)
        .put(scores.sum(Sum.SMOOTHED_SQUARED_ERROR) / smoothed)
        .put(scores.sum(Sum.SMOOTHED_RMSE) / smoothed)
        .add(scores.mean(Sum.REFERENCE_ERROR), scores.standardError(Sum.REFERENCE_ERROR))
        .put(scores.normality())
        .put(scores.sum(Sum.LAST_ANCESTORS) / scores.runs().size())
        .put(isGated ? count.apply(Sum.REJECTED) : null)
        .put(hasWindows ? count.apply(Sum.SCORED) : null)
        .put(hasWindows ? count.apply(Sum.UNCONVERGED) : null)
        .put((int) scores.runs().stream().filter(RunProgress::hasDiverged).count())
        .put(scores.runs().stream().mapToDouble(RunProgress::seconds).sum());
  }

  private void divergences(MethodScores scores) {
    TableWriter rows = recorder.rows(Table.DIVERGENCES);
    Schedule all = scores.experiment().schedule();
    for (int trajectory = 0; trajectory < scores.runs().size(); trajectory++) {
      RunProgress run = scores.runs().get(trajectory);
      if (run.hasDiverged()) {
        Experiment own = scores.experiment().forTrajectory(trajectory);
        RunId id = new RunId(scores.point(), scores.method().name(), trajectory);
        // A user's model that fails in the forecast is reported at the last cycle.
        int cycle = Math.min(run.cycle() + 1, own.schedule().cycles());
        double time = own.schedule().time(cycle);
        rows.add(recorder.tables.key(id, all, cycle, time, own.timestamp(cycle)))
            .put(run.divergence());
      }
    }
  }

  private void ranks(MethodScores scores) {
    if (scores.experiment().isTwin()) {
      TableWriter rows = recorder.rows(Table.RANKS);
      double[] counts = scores.total().orElse(ScoreSums.EMPTY).ranks();
      for (int bin = 0; bin < counts.length; bin++) {
        scores.row(rows).add(bin, (long) counts[bin]);
      }
    }
  }

  private void skill(MethodScores scores) {
    double[] sums = scores.total().orElse(ScoreSums.EMPTY).skill();
    List<Sensor> sensors = scores.experiment().sensors();
    for (int k = 0; k < sensors.size() && sums.length > 0; k++) {
      for (int stage = 0; stage < SkillScorer.STAGES.size(); stage++) {
        int at = SkillScorer.offset(k, stage);
        double count = sums[at];
        if (count > 0) {
          row(Table.SKILL, scores)
              .add(sensors.get(k).name(), SkillScorer.STAGES.get(stage), (long) count)
              .add(sums[at + 1] / count, Math.sqrt(sums[at + 2] / count), sums[at + 3] / count);
        }
      }
    }
  }

  private void parameters(MethodScores scores) {
    Study.Method method = scores.method();
    LearntParameters learnt =
        output.done().learnt().get(new RunId(scores.point(), method.name(), 0));
    if (method.estimation() != null && learnt != null) {
      FreeParameters best = learnt.applyTo(method.estimation().start());
      List<String> names = best.names();
      double[] values = best.numbers();
      for (int k = 0; k < values.length; k++) {
        row(Table.PARAMETERS, scores)
            .add(names.get(k), values[k], learnt.errors()[k], learnt.hasConverged());
      }
      for (int k = 0; k < learnt.history().length; k++) {
        row(Table.ITERATIONS, scores).put(k).put(learnt.history()[k]);
      }
    }
    // The last analysis of each parameter in the state, averaged over the trajectories.
    List<String> keys = method.augmentedKeys();
    double[] unknown = Vectors.filled(2 * keys.size(), Double.NaN);
    double[] sums = scores.total().map(ScoreSums::parameterMoments).orElse(unknown);
    int runs = scores.runs().size();
    for (int k = 0; k < keys.size(); k++) {
      row(Table.PARAMETERS, scores)
          .add(keys.get(k), sums[k] / runs, Math.sqrt(sums[keys.size() + k]) / runs, null);
    }
  }

  private void bound(int point, Experiment experiment, double[] traces) {
    for (int cycle = 1; cycle <= traces.length; cycle++) {
      TableWriter rows =
          recorder.rows(Table.BOUND).add(point, cycle, experiment.schedule().time(cycle));
      if (recorder.tables.isDated()) {
        rows.put(experiment.timestamp(cycle));
      }
      rows.put(traces[cycle - 1]);
    }
  }

  private void components(int point, Model model) {
    if (model.dimension() <= MAX_NAMED_COMPONENTS) {
      Labels labels = model.labels();
      for (int i = 0; i < model.dimension(); i++) {
        String unit = labels.unit(i);
        recorder.rows(Table.COMPONENTS).add(point, i, labels.name(i), unit.isEmpty() ? null : unit);
      }
    }
  }
}
