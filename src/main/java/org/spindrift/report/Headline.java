package org.spindrift.report;

import static java.util.stream.Collectors.joining;
import static org.spindrift.report.TextFormat.rounded;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.spindrift.report.Ranking.Setting;

/** What the page opens with: who won, by how much, how near the bound, and at what cost. */
record Headline(Ranking ranking, List<SensorFits> fits) {
  /** A table under a title and a sentence or two. */
  record Card(String title, String verdict, List<String> columns, List<List<String>> rows) {}

  String text() {
    List<String> winners =
        ranking.settings.stream()
            .map(Setting::best)
            .filter(this::hasScore)
            .map(ResultRow::method)
            .toList();
    if (winners.isEmpty() && !fits.isEmpty() && !ranking.best().hasDiverged()) {
      Stream<SensorFits> own = fits.stream().filter(each -> each.key.equals(ranking.best().key()));
      long used = own.mapToLong(each -> each.total.count("used")).sum();
      return ranking.best().method()
          + " assimilated "
          + Quantities.count(used, "value")
          + " with places";
    }
    if (winners.isEmpty()) {
      return ranking.rows.stream().allMatch(ResultRow::hasDiverged)
          ? "Every method diverged"
          : "No truth, withheld value or likelihood ranks these methods";
    }
    ToIntFunction<String> wins = method -> Collections.frequency(winners, method);
    String best = Collections.max(winners, Comparator.comparingInt(wins));
    int shown = ranking.settings.size();
    if (shown == 1 && ranking.detailed().size() == 1) {
      return best + ": " + ranking.measure + " " + score(ranking.best());
    }
    String claim =
        best + " has the " + (ranking.isByLikelihood ? "highest " : "lowest ") + ranking.measure;
    String settings =
        ranking.settingCount > shown
            ? "the " + shown + " settings shown, out of " + ranking.settingCount
            : shown + " settings";
    return shown == 1 ? claim : claim + " in " + wins.applyAsInt(best) + " of " + settings;
  }

  Card card(Setting setting) {
    return new Card(
        setting.name(),
        verdict(setting.rows()) + windowCaveat(setting.rows()),
        List.of("method", ranking.measure, "× bound", "RMSE", "spread", "seconds", "best at"),
        setting.rows().stream().map(this::cells).toList());
  }

  private List<String> cells(ResultRow row) {
    double error = row.number("mse_stderr");
    return List.of(
        row.method(),
        row.hasDiverged() ? "diverged" : score(row) + (error > 0 ? " ± " + rounded(error, 2) : ""),
        rounded(row.number("mse") / row.number("bound")),
        rounded(row.number("rmse")),
        rounded(row.number("spread")),
        rounded(row.number("seconds"), 2),
        ranking.describe(row, ranking.tunedKeys));
  }

  private boolean hasScore(ResultRow row) {
    return Double.isFinite(ranking.score(row));
  }

  private String score(ResultRow row) {
    return rounded(ranking.score(row), ranking.isByLikelihood ? 7 : 4);
  }

  private String verdict(List<ResultRow> ranked) {
    ResultRow best = ranked.get(0);
    if (!hasScore(best)) {
      return "No method has a score."
          + (fits.isEmpty() ? "" : " Set a sensor's withhold to get one.");
    }
    double ratio = best.number("mse") / best.number("bound");
    String bound =
        Double.isFinite(ratio)
            ? " Its error is " + rounded(ratio) + " times the Cramér-Rao bound."
            : "";
    String cost = " It took " + rounded(best.number("seconds"), 2) + " s";
    if (ranked.size() == 1 || !hasScore(ranked.get(1))) {
      return best.method() + " scores " + score(best) + "." + bound + cost + ".";
    }
    String nextSeconds = rounded(ranked.get(1).number("seconds"), 2);
    return margin(best, ranked.get(1)) + bound + cost + ", against " + nextSeconds + " s.";
  }

  /** Takes the standard errors as independent, which is cautious, as the methods share truths. */
  private String margin(ResultRow best, ResultRow next) {
    double gap = ranking.loss(next) - ranking.loss(best);
    if (gap <= 1e-9 * Math.abs(ranking.loss(best))) {
      return best.method() + " and " + next.method() + " are level.";
    }
    String amount =
        ranking.isByLikelihood ? rounded(gap) : rounded(100 * gap / ranking.loss(next)) + "%";
    String lead = best.method() + " leads " + next.method() + " by " + amount;
    double errors = gap / Math.hypot(best.number("mse_stderr"), next.number("mse_stderr"));
    if (!Double.isFinite(errors)) {
      return ranking.hasTruth
          ? lead + "; raise twin.trajectories to learn the sampling error."
          : lead + ", on this one set of data.";
    }
    String conclusion = errors >= 2 ? "more than sampling error explains." : "too close to call.";
    return lead + ", or " + rounded(errors, 2) + " standard errors: " + conclusion;
  }

  private static String windowCaveat(List<ResultRow> rows) {
    String windowed =
        rows.stream()
            .filter(row -> row.cell("windows") != null)
            .map(ResultRow::method)
            .collect(joining(", "));
    return windowed.isEmpty() || rows.size() == 1
        ? ""
        : " The scores of "
            + windowed
            + " cover only the analyses that end a window, so they may not compare like with like.";
  }
}
