package org.spindrift.cli;

import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.ObservationSeries;
import org.spindrift.experiment.Schedule;
import org.spindrift.experiment.SeriesGroups;
import org.spindrift.experiment.Study;
import org.spindrift.run.Plan;
import org.spindrift.run.Quantities;
import org.spindrift.settings.CanonicalText;
import org.spindrift.settings.TextValues;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "check",
    description = "Validate an experiment file, and print its plan. Runs nothing.")
final class CheckCommand extends Subcommand {
  private static final int WIDEST = 100;

  /** A sweep may read its files in thousands of ways. */
  private static final int MOST_SENSORS = 200;

  @Mixin private StudyOptions options = new StudyOptions();

  @Override
  public void run() {
    Study study = options.study();
    Plan plan = new Plan(study, options.spark().expected());
    out().println("Read from " + TextValues.printable(study.settings().file().toString()));
    CanonicalText.of(study.settings().resolved())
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
    study.points().stream()
        .flatMap(point -> point.experiment().accounts().stream())
        .distinct()
        .limit(MOST_SENSORS)
        .forEach(
            account -> {
              out().println("Sensor " + TextValues.printable(account.sensor()));
              account.findings().forEach(this::line);
            });
    out().println("Plan");
    plan.describe(plan.manifest()).forEach(this::line);
    study
        .warnings()
        .forEach(warning -> out().printf("%nWarning: %s%n", TextValues.printable(warning)));
  }

  private void line(String text) {
    out().println("  " + TextValues.printable(text));
  }

  private static String describe(Experiment experiment) {
    Schedule schedule = experiment.schedule();
    String source =
        experiment.isTwin()
            ? "drawn from " + Quantities.count(schedule.trajectories(), "truth")
            : "read from files, %,d of them missing"
                    .formatted(
                        schedule.series().stream().mapToLong(ObservationSeries::countMissing).sum())
                + (schedule instanceof SeriesGroups
                    ? "; that is the longest of "
                        + Quantities.count(schedule.trajectories(), "group")
                    : "");
    return "%s; %s from time %s to %s; %s a cycle, %s"
        .formatted(
            Quantities.count(experiment.dimension(), "component"),
            Quantities.count(schedule.cycles(), "cycle"),
            CanonicalText.plain(schedule.time(1)),
            CanonicalText.plain(schedule.time(schedule.cycles())),
            Quantities.count(experiment.observationModel().size(), "value"),
            source);
  }
}
