package org.spindrift.report;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.spindrift.io.parquet.RowGroup;
import org.spindrift.report.Figure.Axis;
import org.spindrift.report.Figure.Chapter;
import org.spindrift.report.Figure.Trace;

/** The members before and after the last analysis that output.members kept. */
final class MemberFigures {
  private static final int MOST_METHODS = 6;
  private static final int MOST_MEMBERS = 100_000;
  private static final int MOST_DOTS = 400;
  private static final int ATTRACTOR_DOTS = 1500;
  private static final int BARS = 30;

  /** Each member has its two components and its weight. */
  private static final class Cloud {
    int cycle;
    final Map<Integer, double[]> before = new TreeMap<>();
    final Map<Integer, double[]> after = new TreeMap<>();
    final double[] truth = {Double.NaN, Double.NaN};
  }

  private final ComponentNames components;

  /** The plane of x and z shows both wings of Lorenz-63. */
  private final int second;

  private final Map<MethodKey, Cloud> clouds = new LinkedHashMap<>();
  private final Map<List<Double>, double[]> attractor = new LinkedHashMap<>();

  MemberFigures(ResultSummary survey, ComponentNames components) {
    this.components = components;
    second = components.count() == 3 ? 2 : 1;
    survey.standings.first().entries().stream()
        .limit(MOST_METHODS)
        .forEach(entry -> clouds.put(entry.run(), new Cloud()));
    survey.source.scanFirst(
        "members",
        "cycle stage member component value weight",
        clouds.keySet(),
        extent ->
            extent.mayHold("component", 0, second) && extent.mayHold("member", 0, MOST_MEMBERS),
        this::members);
    clouds.values().removeIf(cloud -> cloud.cycle == 0);
    survey.source.scan(
        "states",
        "trajectory cycle component truth",
        clouds.keySet(),
        extent ->
            extent.mayHold("component", 0, second)
                && (extent.mayHold("trajectory", 0) || attractor.size() < ATTRACTOR_DOTS),
        this::truths);
  }

  private void members(MethodKey run, RowGroup rows, int from, int to) {
    Cloud cloud = requireNonNull(clouds.get(run));
    double[] cycles = rows.numbers("cycle");
    double[] numbers = rows.numbers("component");
    double[] members = rows.numbers("member");
    for (int i = from; i < to; i++) {
      if (cycles[i] > cloud.cycle) {
        cloud.cycle = (int) cycles[i];
        cloud.before.clear();
        cloud.after.clear();
      }
      if (cycles[i] == cloud.cycle
          && (numbers[i] == 0 || numbers[i] == second)
          && members[i] < MOST_MEMBERS) {
        double[] member =
            ("forecast".equals(rows.texts("stage")[i]) ? cloud.before : cloud.after)
                .computeIfAbsent((int) members[i], key -> new double[] {Double.NaN, Double.NaN, 0});
        member[numbers[i] == 0 ? 0 : 1] = rows.numbers("value")[i];
        member[2] = rows.numbers("weight")[i];
      }
    }
  }

  private void truths(MethodKey run, RowGroup rows, int from, int to) {
    Cloud cloud = requireNonNull(clouds.get(run));
    double[] trajectories = rows.numbers("trajectory");
    double[] cycles = rows.numbers("cycle");
    double[] numbers = rows.numbers("component");
    double[] truths = rows.numbers("truth");
    for (int i = from; i < to; i++) {
      if (numbers[i] == 0 || numbers[i] == second) {
        int axis = numbers[i] == 0 ? 0 : 1;
        if (trajectories[i] == 0 && cycles[i] == cloud.cycle) {
          cloud.truth[axis] = truths[i];
        }
        if (attractor.size() < ATTRACTOR_DOTS) {
          attractor
                  .computeIfAbsent(
                      List.of(trajectories[i], cycles[i]),
                      key -> new double[] {Double.NaN, Double.NaN})[axis] =
              truths[i];
        }
      }
    }
  }

  Chapter clouds() {
    List<Figure> figures = new ArrayList<>();
    clouds.forEach(
        (run, cloud) ->
            figures.add(
                new Figure(
                    title(run, cloud),
                    Axis.linear(components.label(0)),
                    Axis.linear(components.label(second)),
                    List.of(
                        Trace.ofPoints("haze", "true states", "", List.copyOf(attractor.values())),
                        Trace.ofPoints(
                            "rings",
                            "before",
                            "",
                            cloud.before.values().stream().limit(MOST_DOTS).toList()),
                        Trace.ofPoints(
                            "members",
                            "after",
                            run.method(),
                            cloud.after.values().stream().limit(MOST_DOTS).toList()),
                        Trace.ofPoints("target", "truth", "", List.of(cloud.truth))))));
    return new Chapter(
        "Members before and after an analysis",
        "Up to "
            + MOST_DOTS
            + " members, over the states that the truth visits. A larger dot has more weight.",
        figures);
  }

  private static String title(MethodKey run, Cloud cloud) {
    return NumberText.title(run.method(), "cycle " + cloud.cycle);
  }

  Chapter densities() {
    List<Figure> figures = new ArrayList<>();
    clouds.forEach(
        (run, cloud) ->
            figures.add(
                new Figure(
                    title(run, cloud),
                    Axis.linear(components.label(0)),
                    Axis.linear("probability density"),
                    List.of(
                        density("before", "", cloud.before.values()),
                        density("after", run.method(), cloud.after.values()),
                        Trace.of(
                            "target",
                            "truth",
                            "",
                            new double[] {cloud.truth[0]},
                            new double[] {0})))));
    return new Chapter(
        "Densities", "Weighted histograms of the same members, in the first component.", figures);
  }

  private static Trace density(String name, String method, Collection<double[]> members) {
    double least = members.stream().mapToDouble(member -> member[0]).min().orElse(0);
    double most = members.stream().mapToDouble(member -> member[0]).max().orElse(0);
    double total = members.stream().mapToDouble(member -> member[2]).sum();
    int bars = Math.min(BARS, 2 + (int) Math.sqrt(members.size()));
    double width = (most - least) / bars;
    double[] heights = new double[bars + 2];
    for (double[] member : members) {
      heights[1 + Math.min(bars - 1, (int) ((member[0] - least) / width))] +=
          member[2] / total / width;
    }
    double[] middles =
        IntStream.range(0, bars + 2)
            .mapToDouble(k -> width > 0 ? least + (k - 0.5) * width : Double.NaN)
            .toArray();
    return Trace.of("density", name, method, middles, heights);
  }
}
