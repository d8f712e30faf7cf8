package org.spindrift.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.Study;
import org.spindrift.experiment.data.ObservationSeries;
import org.spindrift.experiment.data.Schedule;
import org.spindrift.experiment.data.SeriesGroups;
import org.spindrift.observation.Sensor;
import org.spindrift.report.Quantities;
import org.spindrift.run.Plan;
import org.spindrift.settings.CanonicalText;
import org.spindrift.settings.TextValues;

/** Prints what {@code check} finds: the settings, the problem, the sensors and the plan. */
record StudyPrinter(PrintWriter out) {
  private static final int MAX_VALUE_LENGTH = 100;

  /** A sweep may read its files in thousands of ways. */
  private static final int MAX_SENSORS = 200;

  void print(Study study, Plan plan) {
    List<String> settings = new ArrayList<>();
    CanonicalText.of(study.settings().resolved())
        .forEach((key, value) -> settings.add(key + " = " + shortened(value)));
    printSection("Read from " + study.settings().file(), settings);
    Stream<String> problems = study.points().stream().map(point -> describe(point.experiment()));
    printSection("Problem", problems.distinct().toList());
    study.points().stream()
        .flatMap(point -> point.experiment().sensorSummaries().stream())
        .distinct()
        .limit(MAX_SENSORS)
        .forEach(summary -> printSection("Sensor " + summary.sensor(), summary.findings()));
    printSection("Plan", plan.describe(plan.manifest()));
    study.warnings().forEach(text -> out.printf("%nWarning: %s%n", TextValues.printable(text)));
  }

  private static String shortened(String value) {
    return value.length() > MAX_VALUE_LENGTH
        ? value.substring(0, MAX_VALUE_LENGTH) + " ..."
        : value;
  }

  private void printSection(String title, List<String> lines) {
    out.println(TextValues.printable(title));
    lines.forEach(line -> out.println("  " + TextValues.printable(line)));
  }

  private static String describe(Experiment experiment) {
    Schedule schedule = experiment.schedule();
    String source = "drawn from " + Quantities.count(schedule.trajectories(), "truth");
    if (schedule.placed() != null) {
      source = "read from files";
    } else if (!experiment.isTwin()) {
      long missing = schedule.series().stream().mapToLong(ObservationSeries::countMissing).sum();
      source = "read from files, %,d of them missing".formatted(missing);
      if (schedule instanceof SeriesGroups) {
        source += "; that is the longest of " + Quantities.count(schedule.trajectories(), "group");
      }
    }
    return "%s; %s from time %s to %s; %s a cycle, %s"
        .formatted(
            Quantities.count(experiment.dimension(), "component"),
            Quantities.count(schedule.cycles(), "cycle"),
            CanonicalText.plain(schedule.time(1)),
            CanonicalText.plain(schedule.time(schedule.cycles())),
            schedule.placed() == null
                ? Quantities.count(experiment.observationModel().size(), "value")
                : "up to "
                    + Quantities.count(
                        experiment.sensors().stream()
                                .filter(each -> !each.isPlaced())
                                .mapToLong(Sensor::size)
                                .sum()
                            + schedule.placed().largestBatch(),
                        "value"),
            source);
  }
}
