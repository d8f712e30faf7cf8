package org.spindrift.report;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.spindrift.report.CycleAverages.Channel;
import org.spindrift.report.Figure.Axis;
import org.spindrift.report.Figure.Chapter;
import org.spindrift.report.Figure.Trace;

/** Errors and diagnostics against time, and the rank histograms. */
record CycleFigures(
    RunTables source, Ranking standings, CycleAverages courses, ComponentNames components) {

  private Axis time() {
    return source.isGrouped ? Axis.linear("cycle of each group") : source.timeAxis();
  }

  private List<Trace> lines(List<SummaryRow> entries, Channel channel) {
    List<Trace> traces = new ArrayList<>();
    for (SummaryRow entry : entries) {
      traces.add(
          Trace.of(
              "line",
              entry.method(),
              entry.method(),
              courses.means(entry, Channel.TIME),
              courses.means(entry, channel)));
    }
    return traces;
  }

  Chapter errors() {
    Map<MethodKey, CycleBins> bounds = new HashMap<>();
    standings.settings.forEach(
        setting -> bounds.put(bound(setting), new CycleBins(2, CycleAverages.CAPACITY)));
    source.scan(
        "bound",
        "cycle trace " + source.clock,
        bounds.keySet(),
        extent -> true,
        (run, group, from, to) -> {
          CycleBins bins = requireNonNull(bounds.get(run));
          for (int i = from; i < to; i++) {
            bins.add(0, (int) group.numbers("cycle")[i], group.numbers(source.clock)[i]);
            bins.add(1, (int) group.numbers("cycle")[i], group.numbers("trace")[i]);
          }
        });
    List<Figure> figures = new ArrayList<>();
    String unit = components.commonUnit();
    for (Ranking.Setting setting : standings.settings) {
      List<Trace> traces = lines(setting.entries(), Channel.SQUARED_ERROR);
      CycleBins bound = requireNonNull(bounds.get(bound(setting)));
      traces.add(Trace.of("reference", "Cramér-Rao bound", "", bound.means(0), bound.means(1)));
      figures.add(
          new Figure(
              NumberText.title(setting.name(), courses.of(setting.entries().get(0)).note()),
              time(),
              Axis.log(
                  NumberText.withUnit("squared error", unit.isEmpty() ? "" : unit + ", squared")),
              traces));
    }
    return new Chapter(
        "Error against time",
        "The squared error of the analysis, summed over the state and averaged over the"
            + " trajectories.",
        figures);
  }

  private static MethodKey bound(Ranking.Setting setting) {
    return new MethodKey(setting.entries().get(0).experiment(), "");
  }

  Chapter spread() {
    List<Figure> figures = new ArrayList<>();
    for (SummaryRow entry : standings.first().entries()) {
      double[] times = courses.means(entry, Channel.TIME);
      double[] errors =
          Arrays.stream(courses.means(entry, Channel.SQUARED_ERROR))
              .map(squared -> Math.sqrt(squared / components.count()))
              .toArray();
      if (standings.measure == Ranking.Measure.TRUTH) {
        figures.add(
            new Figure(
                NumberText.title(entry.method(), courses.of(entry).note()),
                time(),
                Axis.log(NumberText.withUnit("RMSE and spread", components.commonUnit())),
                List.of(
                    Trace.of("line", "RMSE", entry.method(), times, errors),
                    Trace.of(
                        "reference", "spread", "", times, courses.means(entry, Channel.SPREAD)))));
      }
    }
    return new Chapter(
        "Spread against error",
        "A method that knows its own error has the two curves together.",
        figures);
  }

  Chapter innovations() {
    return new Chapter(
        "Innovations",
        "An innovation is an observation less its forecast. Their mean should be near 0, and their"
            + " squares over the predicted variance near 1.",
        List.of(
            panel(
                "Mean innovation", Axis.linear("observation − forecast"), Channel.INNOVATION_MEAN),
            panel(
                "Size of the innovations",
                Axis.log("square / predicted variance"),
                Channel.INNOVATION_RATIO)));
  }

  Chapter weights() {
    return new Chapter(
        "Weights",
        "The effective sample size (ESS) is how many equal particles the weighted ones are worth.",
        List.of(
            panel("Effective sample size", Axis.log("ESS (particles)"), Channel.ESS),
            panel(
                "First particles that still have descendants",
                Axis.log("ancestors"),
                Channel.ANCESTORS)));
  }

  private Figure panel(String title, Axis y, Channel channel) {
    List<SummaryRow> entries = standings.first().entries();
    return new Figure(
        NumberText.title(title, courses.of(entries.get(0)).note()),
        time(),
        y,
        lines(entries, channel));
  }

  Chapter ranks() {
    Map<MethodKey, List<double[]>> counts = points("ranks", "bin", "count");
    List<Figure> figures = new ArrayList<>();
    counts.forEach(
        (run, bins) -> {
          double total = bins.stream().mapToDouble(bin -> bin[1]).sum();
          if (total > 0) {
            figures.add(
                new Figure(
                    run.method(),
                    Axis.linear("rank of the truth"),
                    Axis.linear("frequency / even share"),
                    List.of(
                        Trace.ofPoints(
                            "bars",
                            run.method(),
                            run.method(),
                            bins.stream()
                                .map(bin -> new double[] {bin[0], bin[1] * bins.size() / total})
                                .toList()),
                        Trace.of(
                            "reference",
                            "even",
                            "",
                            new double[] {0, bins.size() - 1},
                            new double[] {1, 1}))));
          }
        });
    return new Chapter(
        "Rank histograms",
        "Flat is right. A U means too little spread, and a dome too much.",
        figures);
  }

  Chapter learning() {
    List<Trace> traces = new ArrayList<>();
    points("iterations", "iteration", "log_likelihood")
        .forEach(
            (run, steps) -> {
              int stride = steps.size() / CycleAverages.CAPACITY + 1;
              traces.add(
                  Trace.ofPoints(
                      "curve",
                      run.method(),
                      run.method(),
                      IntStream.range(0, steps.size())
                          .filter(k -> k % stride == 0 || k == steps.size() - 1)
                          .mapToObj(steps::get)
                          .toList()));
            });
    return new Chapter(
        "Learning",
        "The log-likelihood as EM or the search goes on. It should level off.",
        List.of(
            new Figure(
                "Progress", Axis.linear("iteration"), Axis.linear("log-likelihood"), traces)));
  }

  private Map<MethodKey, List<double[]>> points(String table, String x, String y) {
    Map<MethodKey, List<double[]>> points = new LinkedHashMap<>();
    standings.first().entries().forEach(entry -> points.put(entry.run(), new ArrayList<>()));
    source.scan(
        table,
        x + " " + y,
        points.keySet(),
        extent -> true,
        (run, group, from, to) -> {
          for (int i = from; i < to; i++) {
            requireNonNull(points.get(run))
                .add(new double[] {group.numbers(x)[i], group.numbers(y)[i]});
          }
        });
    return points;
  }
}
