package org.spindrift.report;

import static java.lang.Double.NaN;
import static org.spindrift.report.TextFormat.joinTitle;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;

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
    final double[] truth = {NaN, NaN};
  }

  private final ComponentNames components;

  /** The component that is plotted against the first. */
  private final int second;

  private final Map<MethodKey, Snapshot> snapshots;

  /** True states, by trajectory and cycle. */
  private final Map<List<Double>, double[]> attractor = new LinkedHashMap<>();

  MemberFigures(ResultSummary summary, ComponentNames components) {
    this.components = components;
    // The plane of x and z shows both wings of Lorenz-63.
    second = components.count == 3 ? 2 : 1;
    snapshots = summary.ranking.forBest(MAX_METHODS, Snapshot::new);
    TableQuery members = summary.firstTrajectory("members").where("component", 0, second);
    members.inRowGroups(range -> range.mayHold("member", 0, MAX_MEMBERS));
    members
        .select("cycle", "stage", "member", "value", "weight")
        .forEach(snapshots, this::readMember);
    snapshots.values().removeIf(snapshot -> snapshot.cycle == 0);
    TableQuery states = summary.query("states").where("component", 0, second);
    states.inRowGroups(
        range -> range.mayHold("trajectory", 0) || attractor.size() < ATTRACTOR_DOTS);
    states.select("trajectory", "cycle", "truth").forEach(snapshots, this::readTruth);
  }

  private void readMember(Snapshot snapshot, TableQuery.Row row) {
    int cycle = row.integer("cycle");
    if (cycle > snapshot.cycle) {
      snapshot.cycle = cycle;
      snapshot.before.clear();
      snapshot.after.clear();
    }
    if (cycle == snapshot.cycle && row.integer("member") < MAX_MEMBERS) {
      double[] member =
          (row.text("stage").equals("forecast") ? snapshot.before : snapshot.after)
              .computeIfAbsent(row.integer("member"), key -> new double[] {NaN, NaN, 0});
      member[row.integer("component") == 0 ? 0 : 1] = row.number("value");
      member[2] = row.number("weight");
    }
  }

  private void readTruth(Snapshot snapshot, TableQuery.Row row) {
    int axis = row.integer("component") == 0 ? 0 : 1;
    if (row.integer("cycle") == snapshot.cycle && row.integer("trajectory") == 0) {
      snapshot.truth[axis] = row.number("truth");
    }
    if (attractor.size() < ATTRACTOR_DOTS) {
      List<Double> at = List.of(row.number("trajectory"), row.number("cycle"));
      attractor.computeIfAbsent(at, key -> new double[] {NaN, NaN})[axis] = row.number("truth");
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
    Arrays.setAll(centres, k -> width > 0 ? min + (k - 0.5) * width : NaN);
    return Trace.of("density", name, method, centres, heights);
  }
}
