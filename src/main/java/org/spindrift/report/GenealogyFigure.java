package org.spindrift.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.spindrift.report.Figure.Axis;
import org.spindrift.report.Figure.Chapter;
import org.spindrift.report.Figure.Trace;

/** The lines of descent of the last particles. */
final class GenealogyFigure {
  private static final int CYCLES = 30;
  private static final int LINES = 100;
  private static final int MOST_METHODS = 4;

  private GenealogyFigure() {}

  static Chapter chapter(ResultSummary survey) {
    List<Figure> figures = new ArrayList<>();
    for (SummaryRow entry : survey.standings.first().entries()) {
      if (figures.size() < MOST_METHODS
          && !Double.isNaN(survey.courses.median(entry, CycleAverages.Channel.ANCESTORS))) {
        figures.add(figure(survey.source, entry, survey.courses.of(entry).lastCycle()));
      }
    }
    return new Chapter(
        "Genealogy",
        "The ancestors of up to "
            + LINES
            + " of the last particles. Lines that merge early mean that few pasts survive.",
        figures);
  }

  private static Figure figure(RunTables source, SummaryRow entry, int last) {
    int[][] parents = new int[CYCLES][0];
    int[] size = {0};
    source.scanFirst(
        "genealogy",
        "cycle member parent",
        List.of(entry.run()),
        extent -> extent.mayHold("cycle", last - CYCLES + 1, last),
        (run, rows, from, to) -> {
          double[] cycles = rows.numbers("cycle");
          double[] members = rows.numbers("member");
          double[] theirs = rows.numbers("parent");
          for (int i = from; i < to; i++) {
            int age = last - (int) cycles[i];
            int member = (int) members[i];
            if (age < CYCLES) {
              if (member >= parents[age].length) {
                parents[age] = Arrays.copyOf(parents[age], 2 * member + 1);
              }
              parents[age][member] = (int) theirs[i];
              size[0] = Math.max(size[0], member + 1);
            }
          }
        });
    List<double[]> links = new ArrayList<>();
    int lines = Math.min(LINES, size[0]);
    int[] alive = IntStream.range(0, lines).map(k -> (int) ((long) k * size[0] / lines)).toArray();
    for (int age = 0; age < CYCLES; age++) {
      int[] of = parents[age];
      if (of.length > 0) {
        for (int member : alive) {
          links.add(new double[] {last - age, member, last - age - 1, of[member]});
        }
        alive = Arrays.stream(alive).map(member -> of[member]).distinct().toArray();
      }
    }
    return new Figure(
        entry.method(),
        Axis.linear("cycle"),
        Axis.linear("particle"),
        List.of(Trace.ofPoints("links", entry.method(), entry.method(), links)));
  }
}
