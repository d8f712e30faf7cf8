package org.spindrift.report;

import static java.util.stream.Collectors.joining;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.spindrift.report.Ranking.Measure;
import org.spindrift.report.Ranking.Setting;

/** What the page opens with: who won, by how much, how near the bound, and at what cost. */
record Headline(Ranking standings) {

  String headline() {
    List<String> winners =
        standings.settings.stream()
            .map(setting -> setting.entries().get(0))
            .filter(entry -> Double.isFinite(standings.score(entry)))
            .map(SummaryRow::method)
            .toList();
    if (winners.isEmpty()) {
      return standings.entries.stream().allMatch(SummaryRow::hasDiverged)
          ? "Every method diverged"
          : "No truth, withheld value or likelihood ranks these methods";
    }
    String best =
        Collections.max(
            winners, Comparator.comparingInt(name -> Collections.frequency(winners, name)));
    String label = standings.measure.label;
    if (standings.settings.size() == 1 && standings.first().entries().size() == 1) {
      return best + ": " + label + " " + score(standings.first().entries().get(0));
    }
    String claim =
        best
            + " has the "
            + (standings.measure == Measure.LIKELIHOOD ? "highest " : "lowest ")
            + label;
    return standings.settings.size() == 1
        ? claim
        : claim
            + " in "
            + Collections.frequency(winners, best)
            + " of "
            + (standings.settingCount > standings.settings.size()
                ? "the "
                    + standings.settings.size()
                    + " settings shown, out of "
                    + standings.settingCount
                : standings.settingCount + " settings");
  }

  List<Map<String, Object>> cards() {
    return standings.settings.stream().map(this::card).toList();
  }

  private Map<String, Object> card(Setting setting) {
    return Map.of(
        "title", setting.name(),
        "verdict", verdict(setting.entries()) + caveat(setting.entries()),
        "columns",
            List.of(
                "method",
                standings.measure.label,
                "× bound",
                "RMSE",
                "spread",
                "seconds",
                "best at"),
        "rows", setting.entries().stream().map(this::row).toList());
  }

  private List<String> row(SummaryRow entry) {
    double error = entry.number("mse_stderr");
    return List.of(
        entry.method(),
        entry.hasDiverged()
            ? "diverged"
            : score(entry) + (error > 0 ? " ± " + NumberText.number(error, 2) : ""),
        NumberText.number(entry.number("mse") / entry.number("bound")),
        NumberText.number(entry.number("rmse")),
        NumberText.number(entry.number("spread")),
        NumberText.number(entry.number("seconds"), 2),
        standings.tuning(entry));
  }

  private String score(SummaryRow entry) {
    return NumberText.number(
        standings.score(entry), standings.measure == Measure.LIKELIHOOD ? 7 : 4);
  }

  private String verdict(List<SummaryRow> ranked) {
    SummaryRow best = ranked.get(0);
    if (!Double.isFinite(standings.score(best))) {
      return "No method has a score.";
    }
    boolean hasRival = ranked.size() > 1 && Double.isFinite(standings.score(ranked.get(1)));
    double ratio = best.number("mse") / best.number("bound");
    return (hasRival ? margin(best, ranked.get(1)) : best.method() + " scores " + score(best) + ".")
        + (Double.isFinite(ratio)
            ? " Its error is " + NumberText.number(ratio) + " times the Cramér-Rao bound."
            : "")
        + " It took "
        + NumberText.number(best.number("seconds"), 2)
        + " s"
        + (hasRival
            ? ", against " + NumberText.number(ranked.get(1).number("seconds"), 2) + " s."
            : ".");
  }

  /** The two standard errors are taken as independent, which is cautious: methods share truths. */
  private String margin(SummaryRow best, SummaryRow next) {
    double gap = standings.loss(next) - standings.loss(best);
    if (gap <= 1e-9 * Math.abs(standings.loss(best))) {
      return best.method() + " and " + next.method() + " are level.";
    }
    String lead =
        best.method()
            + " leads "
            + next.method()
            + " by "
            + (standings.measure == Measure.LIKELIHOOD
                ? NumberText.number(gap)
                : NumberText.number(100 * gap / standings.loss(next)) + "%");
    double errors = gap / Math.hypot(best.number("mse_stderr"), next.number("mse_stderr"));
    if (!Double.isFinite(errors)) {
      return lead
          + (standings.measure == Measure.TRUTH
              ? "; raise twin.trajectories to learn the sampling error."
              : ", on this one set of data.");
    }
    return lead
        + ", or "
        + NumberText.number(errors, 2)
        + " standard errors: "
        + (errors >= 2 ? "more than sampling error explains." : "too close to call.");
  }

  private static String caveat(List<SummaryRow> entries) {
    String windowed =
        entries.stream()
            .filter(entry -> entry.cell("windows") != null)
            .map(SummaryRow::method)
            .collect(joining(", "));
    return windowed.isEmpty() || entries.size() == 1
        ? ""
        : " The scores of "
            + windowed
            + " cover only the analyses that end a window, so they may not compare like with like.";
  }
}
