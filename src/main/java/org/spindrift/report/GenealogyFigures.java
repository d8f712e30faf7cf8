package org.spindrift.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/** The ancestral lines of the last particles. */
record GenealogyFigures(ResultSummary summary) {
  private static final int CYCLES = 30;
  private static final int LINES = 100;
  private static final int MAX_METHODS = 4;

  Chapter chapter() {
    return new Chapter(
        "Genealogy",
        "The ancestors of up to "
            + LINES
            + " of the last particles. Lines that merge early mean that few pasts survive.",
        summary.ranking.detailed().stream()
            .filter(row -> !Double.isNaN(summary.median(row, "ancestors")))
            .limit(MAX_METHODS)
            .map(row -> figure(row.key(), summary.bins(row).lastCycle()))
            .toList());
  }

  private Figure figure(MethodKey key, int lastCycle) {
    // For each cycle, counted back from the last, each particle's parent.
    int[][] parents = new int[CYCLES][0];
    IntSummaryStatistics seen = new IntSummaryStatistics();
    TableQuery query = summary.firstTrajectory("genealogy").values("cycle", "member", "parent");
    query.whereAtLeast("cycle", lastCycle - CYCLES + 1);
    query.forEach(
        key,
        row -> {
          double[] cells = row.values();
          int age = lastCycle - (int) cells[0];
          int member = (int) cells[1];
          if (member >= parents[age].length) {
            parents[age] = Arrays.copyOf(parents[age], 2 * member + 1);
          }
          parents[age][member] = (int) cells[2];
          seen.accept(member);
        });
    List<double[]> links = new ArrayList<>();
    long particles = Math.max(0, seen.getMax() + 1);
    int lines = (int) Math.min(LINES, particles);
    int[] members = IntStream.range(0, lines).map(k -> (int) (k * particles / lines)).toArray();
    for (int age = 0; age < CYCLES; age++) {
      int[] parent = parents[age];
      if (parent.length > 0) {
        for (int member : members) {
          links.add(new double[] {lastCycle - age, member, lastCycle - age - 1, parent[member]});
        }
        members = Arrays.stream(members).map(member -> parent[member]).distinct().toArray();
      }
    }
    Trace trace = Trace.ofPoints("links", key.method(), key.method(), links);
    return new Figure(key.method(), Axis.linear("cycle"), Axis.linear("particle"), List.of(trace));
  }
}
