package org.spindrift.cli;

import java.util.Arrays;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.Schedule;
import org.spindrift.experiment.Series;
import org.spindrift.experiment.Study;
import org.spindrift.experiment.run.Plan;
import org.spindrift.experiment.run.Units;
import org.spindrift.experiment.settings.Canon;
import org.spindrift.io.Cells;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "check",
    description = "Validate an experiment file, and print its plan. Runs nothing.")
final class CheckCommand extends Subcommand {
  private static final int WIDEST = 100;

  @Mixin private StudyOptions options = new StudyOptions();

  @Override
  public void run() {
    Study study = options.study();
    Plan plan = new Plan(study, options.spark().expected());
    out().println("Read from " + Cells.printable(study.settings().file().toString()));
    Canon.of(study.settings().resolved())
        .forEach(
            (key, value) ->
                line(
                    key
                        + " = "
                        + (value.length() > WIDEST ? value.substring(0, WIDEST) + " ..." : value)));
    out().println("Problem");
    study.points().stream()
        .map(point -> describe(point.experiment()))
        .distinct()
        .forEach(this::line);
    out().println("Plan");
    plan.describe(plan.manifest()).forEach(this::line);
  }

  private void line(String text) {
    out().println("  " + Cells.printable(text));
  }

  private static String describe(Experiment experiment) {
    Schedule schedule = experiment.schedule();
    String source =
        schedule instanceof Series series
            ? "read from files, %,d of them missing"
                .formatted(Arrays.stream(series.values()).filter(Double::isNaN).count())
            : "drawn from " + Units.count(schedule.trajectories(), "truth");
    return "%s; %s from time %s to %s; %s a cycle, %s"
        .formatted(
            Units.count(experiment.dimension(), "component"),
            Units.count(schedule.cycles(), "cycle"),
            Canon.plain(schedule.time(1)),
            Canon.plain(schedule.time(schedule.cycles())),
            Units.count(experiment.sensor().size(), "value"),
            source);
  }
}
