package org.spindrift.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.spindrift.report.CycleAverages.Channel;
import org.spindrift.report.Figure.Axis;
import org.spindrift.report.Figure.Chapter;
import org.spindrift.report.Figure.Trace;
import org.spindrift.report.TableScanner.Slice;

/** The ancestral lines of the last particles. */
final class GenealogyFigures {
  private static final int CYCLES = 30;
  private static final int LINES = 100;
  private static final int MAX_METHODS = 4;

  /** For each cycle, counted back from the last, each particle's parent. */
  private final int[][] parents = new int[CYCLES][0];

  private final int lastCycle;
  private int particles;

  private GenealogyFigures(int lastCycle) {
    this.lastCycle = lastCycle;
  }

  static Chapter chapter(ResultSummary summary) {
    return new Chapter(
        "Genealogy",
        "The ancestors of up to "
            + LINES
            + " of the last particles. Lines that merge early mean that few pasts survive.",
        summary.ranking.detailed().stream()
            .filter(row -> !Double.isNaN(summary.averages.median(row, Channel.ANCESTORS)))
            .limit(MAX_METHODS)
            .map(
                row ->
                    new GenealogyFigures(summary.averages.of(row).lastCycle())
                        .figure(summary.tables, row.key()))
            .toList());
  }

  private Figure figure(TableScanner tables, MethodKey key) {
    tables.scanFirstTrajectory(
        "genealogy",
        "cycle member parent",
        List.of(key),
        range -> range.mayHold("cycle", lastCycle - CYCLES + 1, lastCycle),
        this::readParents);
    List<double[]> links = new ArrayList<>();
    int lines = Math.min(LINES, particles);
    int[] members =
        IntStream.range(0, lines).map(k -> (int) ((long) k * particles / lines)).toArray();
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
    return new Figure(key.method(), Axis.linear("cycle"), Axis.linear("particle"), trace);
  }

  private void readParents(Slice slice) {
    double[] cycles = slice.numbers("cycle");
    double[] members = slice.numbers("member");
    double[] parent = slice.numbers("parent");
    for (int i = slice.from(); i < slice.to(); i++) {
      int age = lastCycle - (int) cycles[i];
      int member = (int) members[i];
      if (age < CYCLES) {
        if (member >= parents[age].length) {
          parents[age] = Arrays.copyOf(parents[age], 2 * member + 1);
        }
        parents[age][member] = (int) parent[i];
        particles = Math.max(particles, member + 1);
      }
    }
  }
}
