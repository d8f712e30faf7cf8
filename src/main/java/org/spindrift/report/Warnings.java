package org.spindrift.report;

import static java.util.stream.Collectors.joining;
import static org.spindrift.report.TextFormat.rounded;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigUtil;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.spindrift.settings.InputWarnings;
import org.spindrift.settings.TextValues;

/** Diagnoses the methods, and names the key to change. Each kind of warning comes once a method. */
final class Warnings {
  private static final int MAX_WARNINGS = 20;

  /** Weights have collapsed if the ESS is under this, and under a tenth of the particles. */
  private static final double MIN_ESS = 5;

  /** The spread is too small if the error is more than this many times the expected one. */
  private static final double MAX_ERROR_RATIO = 2;

  /** A sensor's stated error is doubted if so many values put it wrong by more than this factor. */
  private static final double MAX_DESROZIERS_RATIO = 1.5;

  private static final int MIN_DESROZIERS_VALUES = 100;

  /** A gate of two deviations rejects under 5% of sound values. */
  private static final double MAX_REJECTED_SHARE = 0.1;

  private final ResultSummary summary;
  private final Ranking ranking;
  private final Config config;
  private final Function<String, List<String>> methodKeys;

  /** By method and kind. */
  private final Map<List<String>, String> found = new LinkedHashMap<>();

  Warnings(ResultSummary summary, Function<String, List<String>> methodKeys) {
    this.summary = summary;
    this.methodKeys = methodKeys;
    ranking = summary.ranking;
    config = summary.result.manifest().experiment();
  }

  List<String> all() {
    ranking.rows.forEach(this::checkCounts);
    for (ResultRow row : ranking.plotted()) {
      if (!row.hasDiverged() && !checkCollapse(row)) {
        checkSpread(row);
      }
    }
    for (ResultRow row : ranking.detailed()) {
      for (SensorFits fits : summary.fits) {
        if (fits.key.equals(row.key())) {
          checkShares(row, fits.sensor, fits.total);
          checkStatedError(row, fits.sensor, fits.total);
        }
      }
    }
    for (ResultRow row : ResultRow.read(summary.result, "parameters")) {
      if (Objects.equals(row.cell("converged"), false)) {
        String fix = "raise " + key(row, "estimate.iterations") + ", or start from other values";
        warn(row, "parameters", "did not converge on its parameters", fix);
      }
    }
    List<String> all = new ArrayList<>(summary.result.manifest().warnings());
    all.addAll(LossWarnings.of(summary.result, ranking.rows));
    found.values().stream().limit(MAX_WARNINGS).forEach(all::add);
    if (found.size() > MAX_WARNINGS) {
      all.add((found.size() - MAX_WARNINGS) + " more warnings are left out.");
    }
    return all;
  }

  private void checkCounts(ResultRow row) {
    if (row.hasDiverged() && !found.containsKey(List.of(row.method(), "diverged"))) {
      String fault = "diverged in " + row.cell("diverged") + " of its runs";
      LossWarnings.divergence(summary.result, row.key())
          .ifPresent(reason -> warn(row, "diverged", fault, reason));
      boolean inflates = TextValues.number(value(row, "inflation")) > 1;
      String fix =
          "lower model.dt if the model has one, or lower "
              + (inflates ? key(row, "inflation") : "prior.variance or model.noise")
              + "; the table divergences has the reasons";
      warn(row, "diverged", fault, unlessInputs(fix));
    }
    if (row.number("unconverged") > 0) {
      String fix = "raise " + key(row, "iterations") + ", or shorten " + key(row, "window");
      warn(row, "windows", "did not converge in every window", fix);
    }
    if (row.number("rejected") > 0) {
      String fix = "if they are sound, raise " + gateKeys() + " or that sensor's variance";
      warn(row, "rejected", "rejected " + row.cell("rejected") + " of the observed values", fix);
    }
  }

  private void checkShares(ResultRow row, String sensor, PooledFit fit) {
    String key = ConfigUtil.joinPath("sensors", sensor);
    double share = fit.get("rejected") / (fit.get("rejected") + fit.get("used"));
    if (share > MAX_REJECTED_SHARE) {
      String fault = "rejected " + rounded(100 * share, 2) + "% of the values of " + key;
      String fix = "look for a bias or a wrong unit, or raise its error or its gate";
      warn(row, "rejected " + key, fault, unlessInputs(fix));
    } else if (Double.isNaN(share) && fit.get("withheld") == 0) {
      String fault = "used no value of " + key + ", since all lie outside the grid or on land";
      warn(row, "unused " + key, fault, "check the columns that place them");
    }
  }

  private void checkStatedError(ResultRow row, String sensor, PooledFit fit) {
    double estimate = fit.get("desroziers_error");
    double stated = fit.get("stated_error");
    boolean isNear = Math.max(estimate / stated, stated / estimate) <= MAX_DESROZIERS_RATIO;
    if (fit.get("analysed") >= MIN_DESROZIERS_VALUES && !isNear) {
      String key = ConfigUtil.joinPath("sensors", sensor);
      String fault =
          "finds that %s does not have its stated error of %s: Desroziers' estimate %s"
              .formatted(
                  key,
                  rounded(stated),
                  Double.isNaN(estimate)
                      ? "of the variance is negative"
                      : "is " + rounded(estimate));
      String fix =
          "check that error, and the forecast's spread and localisation, which the estimate relies"
              + " on";
      warn(row, "error " + key, fault, unlessInputs(fix));
    }
  }

  /** Returns whether the weights have collapsed. */
  private boolean checkCollapse(ResultRow row) {
    double ess = summary.median(row, "ess");
    if (!(ess < MIN_ESS) || ess >= TextValues.number(value(row, "members")) / 10) {
      return false;
    }
    String fix = "raise " + key(row, "members");
    if (value(row, "resample-below").equals("0")) {
      fix += " or " + key(row, "resample-below");
    } else if (methodKeys.apply(value(row, "type")).contains("proposal")) {
      fix += ", or try another " + key(row, "proposal");
    }
    String fault = "has collapsed weights: its effective sample size is typically " + rounded(ess);
    warn(row, "weights", fault, unlessInputs(fix));
    return true;
  }

  private void checkSpread(ResultRow row) {
    double errorRatio = row.number("rmse") / row.number("spread");
    double innovationRatio = Math.sqrt(summary.median(row, "innovation_ratio"));
    if (errorRatio > MAX_ERROR_RATIO && Double.isFinite(errorRatio)) {
      warnOfSpread(row, "its error is " + rounded(errorRatio), "");
    } else if (innovationRatio > MAX_ERROR_RATIO) {
      String misses = "it misses the observations by " + rounded(innovationRatio);
      warnOfSpread(row, misses, ", or the sensors' variance");
    }
  }

  /** A baseline, which has no key to tune but its size, is not meant to know its error. */
  private void warnOfSpread(ResultRow row, String evidence, String otherFix) {
    List<String> keys = methodKeys.apply(value(row, "type"));
    if (!List.of("members").containsAll(keys)) {
      Stream<String> own = Stream.of("inflation", "members", "jitter").filter(keys::contains);
      Stream<String> noise = keys.contains("members") ? Stream.of() : Stream.of("model.noise");
      String raised =
          Stream.concat(own.map(name -> key(row, name)), noise).collect(joining(" or "));
      String lower = keys.contains("forgetting") ? "lower " + key(row, "forgetting") + ", or " : "";
      String fault = "has too little spread: " + evidence + " times what it expects";
      warn(row, "spread", fault, unlessInputs(lower + "raise " + raised + otherFix));
    }
  }

  /** To tune a method would only hide a fault in its inputs. */
  private String unlessInputs(String fix) {
    return summary.result.manifest().warnings().stream().anyMatch(InputWarnings::isDistorting)
        ? "the likely cause is the fault in the inputs that the first warning names"
        : fix;
  }

  private String gateKeys() {
    Set<String> sensors =
        config.hasPath("sensors") ? config.getObject("sensors").keySet() : Set.of();
    String keys =
        sensors.stream()
            .sorted()
            .map(sensor -> ConfigUtil.joinPath("sensors", sensor, "gate"))
            .filter(config::hasPath)
            .collect(joining(" or "));
    return keys.isEmpty() ? "the sensor's gate" : keys;
  }

  private static String key(ResultRow row, String name) {
    return ConfigUtil.joinPath("methods", row.method()) + "." + name;
  }

  /** The value of a method's key, from the sweep or the file; empty if neither sets it. */
  private String value(ResultRow row, String name) {
    String key = key(row, name);
    if (ranking.sweptKeys.contains(key)) {
      return TextFormat.cell(ranking.value(row, key));
    }
    return config.hasPath(key) ? TextFormat.cell(config.getAnyRef(key)) : "";
  }

  private void warn(ResultRow row, String kind, String fault, String fix) {
    if (!found.containsKey(List.of(row.method(), kind))) {
      String setting = ranking.describe(row, ranking.sweptKeys);
      String where = setting.isEmpty() ? "" : " (first at " + setting + ")";
      found.put(List.of(row.method(), kind), row.method() + " " + fault + where + "; " + fix + ".");
    }
  }
}
