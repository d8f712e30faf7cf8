package org.spindrift.report;

import static java.util.Objects.requireNonNull;
import static org.spindrift.report.TextFormat.joinTitle;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import org.spindrift.report.Figure.Axis;
import org.spindrift.report.Figure.Chapter;
import org.spindrift.report.Figure.Trace;
import org.spindrift.report.TableScanner.Slice;

/** The members before and after the last analysis that output.members kept. */
final class MemberFigures {
  private static final int MAX_METHODS = 6;
  private static final int MAX_MEMBERS = 100_000;
  private static final int MAX_DOTS = 400;
  private static final int ATTRACTOR_DOTS = 1500;
  private static final int MAX_BARS = 30;

  /** One method's members at one cycle, each as its two plotted components and its weight. */
  private static final class Snapshot {
    int cycle;
    final Map<Integer, double[]> before = new TreeMap<>();
    final Map<Integer, double[]> after = new TreeMap<>();
    final double[] truth = {Double.NaN, Double.NaN};
  }

  private final ComponentNames components;

  /** The component that is plotted against the first. */
  private final int second;

  private final Map<MethodKey, Snapshot> snapshots = new LinkedHashMap<>();

  /** True states, by trajectory and cycle. */
  private final Map<List<Double>, double[]> attractor = new LinkedHashMap<>();

  MemberFigures(ResultSummary summary, ComponentNames components) {
    this.components = components;
    // The plane of x and z shows both wings of Lorenz-63.
    second = components.count() == 3 ? 2 : 1;
    summary.ranking.detailedKeys(MAX_METHODS).forEach(key -> snapshots.put(key, new Snapshot()));
    summary.tables.scanFirstTrajectory(
        "members",
        "cycle stage member component value weight",
        snapshots.keySet(),
        range -> range.mayHold("component", 0, second) && range.mayHold("member", 0, MAX_MEMBERS),
        this::readMembers);
    snapshots.values().removeIf(snapshot -> snapshot.cycle == 0);
    summary.tables.scan(
        "states",
        "trajectory cycle component truth",
        snapshots.keySet(),
        range ->
            range.mayHold("component", 0, second)
                && (range.mayHold("trajectory", 0) || attractor.size() < ATTRACTOR_DOTS),
        this::readTruths);
  }

  private void readMembers(Slice slice) {
    Snapshot snapshot = requireNonNull(snapshots.get(slice.key()));
    double[] cycles = slice.numbers("cycle");
    double[] indices = slice.numbers("component");
    double[] members = slice.numbers("member");
    for (int i = slice.from(); i < slice.to(); i++) {
      if (cycles[i] > snapshot.cycle) {
        snapshot.cycle = (int) cycles[i];
        snapshot.before.clear();
        snapshot.after.clear();
      }
      boolean isPlotted = (indices[i] == 0 || indices[i] == second) && members[i] < MAX_MEMBERS;
      if (cycles[i] == snapshot.cycle && isPlotted) {
        double[] member =
            ("forecast".equals(slice.texts("stage")[i]) ? snapshot.before : snapshot.after)
                .computeIfAbsent((int) members[i], key -> new double[] {Double.NaN, Double.NaN, 0});
        member[indices[i] == 0 ? 0 : 1] = slice.numbers("value")[i];
        member[2] = slice.numbers("weight")[i];
      }
    }
  }

  private void readTruths(Slice slice) {
    Snapshot snapshot = requireNonNull(snapshots.get(slice.key()));
    double[] trajectories = slice.numbers("trajectory");
    double[] cycles = slice.numbers("cycle");
    double[] indices = slice.numbers("component");
    double[] truths = slice.numbers("truth");
    for (int i = slice.from(); i < slice.to(); i++) {
      if (indices[i] == 0 || indices[i] == second) {
        int axis = indices[i] == 0 ? 0 : 1;
        if (trajectories[i] == 0 && cycles[i] == snapshot.cycle) {
          snapshot.truth[axis] = truths[i];
        }
        if (attractor.size() < ATTRACTOR_DOTS) {
          List<Double> at = List.of(trajectories[i], cycles[i]);
          double[] dot =
              attractor.computeIfAbsent(at, key -> new double[] {Double.NaN, Double.NaN});
          dot[axis] = truths[i];
        }
      }
    }
  }

  Chapter scatterPlots() {
    return new Chapter(
        "Members before and after an analysis",
        "Up to "
            + MAX_DOTS
            + " members, over the states that the truth visits. A larger dot has more weight.",
        figures(components.label(second), this::scatterTraces));
  }

  private List<Trace> scatterTraces(String method, Snapshot snapshot) {
    List<double[]> before = snapshot.before.values().stream().limit(MAX_DOTS).toList();
    List<double[]> after = snapshot.after.values().stream().limit(MAX_DOTS).toList();
    return List.of(
        Trace.ofPoints("background", "true states", "", attractor.values()),
        Trace.ofPoints("rings", "before", "", before),
        Trace.ofPoints("members", "after", method, after),
        Trace.ofPoints("truth", "truth", "", List.of(snapshot.truth)));
  }

  Chapter densities() {
    String caption = "Weighted histograms of the same members, in the first component.";
    return new Chapter(
        "Densities", caption, figures("probability density", MemberFigures::densityTraces));
  }

  private static List<Trace> densityTraces(String method, Snapshot snapshot) {
    return List.of(
        histogram("before", "", snapshot.before.values()),
        histogram("after", method, snapshot.after.values()),
        Trace.of("truth", "truth", "", new double[] {snapshot.truth[0]}, new double[] {0}));
  }

  private List<Figure> figures(String yLabel, BiFunction<String, Snapshot, List<Trace>> traces) {
    Axis x = Axis.linear(components.label(0));
    List<Figure> figures = new ArrayList<>();
    snapshots.forEach(
        (key, snapshot) -> {
          String title = joinTitle(key.method(), "cycle " + snapshot.cycle);
          figures.add(
              new Figure(title, x, Axis.linear(yLabel), traces.apply(key.method(), snapshot)));
        });
    return figures;
  }

  /** An empty bar at each end brings the outline down to zero. */
  private static Trace histogram(String name, String method, Collection<double[]> members) {
    double min = members.stream().mapToDouble(member -> member[0]).min().orElse(0);
    double max = members.stream().mapToDouble(member -> member[0]).max().orElse(0);
    double total = members.stream().mapToDouble(member -> member[2]).sum();
    int bars = Math.min(MAX_BARS, 2 + (int) Math.sqrt(members.size()));
    double width = (max - min) / bars;
    double[] heights = new double[bars + 2];
    for (double[] member : members) {
      int bar = Math.min(bars - 1, (int) ((member[0] - min) / width));
      heights[1 + bar] += member[2] / total / width;
    }
    double[] centres = new double[bars + 2];
    Arrays.setAll(centres, k -> width > 0 ? min + (k - 0.5) * width : Double.NaN);
    return Trace.of("density", name, method, centres, heights);
  }
}
