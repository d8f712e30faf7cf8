package org.spindrift.report;

import static java.util.stream.Collectors.joining;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigUtil;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.spindrift.io.CompletedResult;
import org.spindrift.report.CycleAverages.Channel;
import org.spindrift.settings.TextValues;

/**
 * What went wrong, in plain words, each with the key to change. A method is told of a fault once.
 */
final class Warnings {
  private static final int MOST = 20;

  /** An effective sample under this many particles, and under a tenth of them, has collapsed. */
  private static final double FEW_PARTICLES = 5;

  /** How many times an error may exceed the one that the method expects. */
  private static final double TOO_SURE = 2;

  private final CompletedResult result;
  private final Ranking standings;
  private final CycleAverages courses;
  private final Map<List<String>, String> found = new LinkedHashMap<>();

  Warnings(CompletedResult result, Ranking standings, CycleAverages courses) {
    this.result = result;
    this.standings = standings;
    this.courses = courses;
  }

  List<String> all() {
    for (SummaryRow entry : standings.entries) {
      if (entry.hasDiverged()) {
        warn(
            entry,
            "diverged",
            "diverged in " + entry.cell("diverged") + " of its runs",
            "lower model.dt if the model has one, or "
                + steadier(entry)
                + "; the table divergences has the reasons");
      }
      if (entry.number("unconverged") > 0) {
        warn(
            entry,
            "windows",
            "did not converge in every window",
            "raise " + key(entry, "iterations") + ", or shorten " + key(entry, "window"));
      }
      if (entry.number("rejected") > 0) {
        warn(
            entry,
            "rejected",
            "rejected " + entry.cell("rejected") + " of the observed values",
            "if they are sound, raise " + gates() + " or that sensor's variance");
      }
    }
    standings.drawn().stream().filter(entry -> !entry.hasDiverged()).forEach(this::examine);
    for (SummaryRow row : SummaryRow.all(result, "parameters")) {
      if (Objects.equals(row.cell("converged"), false)) {
        warn(
            row,
            "parameters",
            "did not converge on its parameters",
            "raise " + key(row, "estimate.iterations") + ", or start from other values");
      }
    }
    List<String> all = new ArrayList<>(found.values().stream().limit(MOST).toList());
    if (found.size() > MOST) {
      all.add((found.size() - MOST) + " more warnings are left out.");
    }
    return all;
  }

  private void examine(SummaryRow entry) {
    String type = stated(entry, "type");
    double ess = courses.median(entry, Channel.ESS);
    double members = TextValues.number(stated(entry, "members"));
    if (ess < FEW_PARTICLES && !(ess >= members / 10)) {
      warn(
          entry,
          "weights",
          "has collapsed weights: its effective sample size is typically " + NumberText.number(ess),
          "raise "
              + key(entry, "members")
              + (!type.equals("particle")
                  ? ""
                  : stated(entry, "resample-below").equals("0")
                      ? " or " + key(entry, "resample-below")
                      : ", or try another " + key(entry, "proposal")));
      return;
    }
    if (List.of("free", "persistence", "interpolation").contains(type)) {
      return;
    }
    double ratio = entry.number("rmse") / entry.number("spread");
    double surprise = Math.sqrt(courses.median(entry, Channel.INNOVATION_RATIO));
    if (ratio > TOO_SURE && Double.isFinite(ratio)) {
      warn(
          entry,
          "spread",
          "has too little spread: its error is "
              + NumberText.number(ratio)
              + " times what it expects",
          wider(entry));
    } else if (surprise > TOO_SURE) {
      warn(
          entry,
          "spread",
          "has too little spread: it misses the observations by "
              + NumberText.number(surprise)
              + " times what it expects",
          wider(entry) + ", or the sensors' variance");
    }
  }

  private String wider(SummaryRow entry) {
    return switch (stated(entry, "type")) {
      case "enkf", "etkf", "letkf" ->
          "raise " + key(entry, "inflation") + " or " + key(entry, "members");
      case "ekf" -> "raise " + key(entry, "inflation");
      case "seek" -> "lower " + key(entry, "forgetting");
      case "particle" -> "raise " + key(entry, "members") + " or " + key(entry, "jitter");
      default -> "raise model.noise";
    };
  }

  private String steadier(SummaryRow entry) {
    return TextValues.number(stated(entry, "inflation")) > 1
        ? "lower " + key(entry, "inflation")
        : "lower prior.variance or model.noise";
  }

  private String gates() {
    Config experiment = result.manifest().experiment();
    String keys =
        !experiment.hasPath("sensors")
            ? ""
            : experiment.getObject("sensors").keySet().stream()
                .sorted()
                .map(sensor -> ConfigUtil.joinPath("sensors", sensor, "gate"))
                .filter(experiment::hasPath)
                .collect(joining(" or "));
    return keys.isEmpty() ? "the sensor's gate" : keys;
  }

  private static String key(SummaryRow entry, String name) {
    return ConfigUtil.joinPath("methods", entry.method()) + "." + name;
  }

  /** A method's key as it is swept or written, or else nothing. */
  private String stated(SummaryRow entry, String name) {
    String key = key(entry, name);
    Config experiment = result.manifest().experiment();
    if (standings.swept.containsKey(key)) {
      return NumberText.cell(standings.value(entry, key));
    }
    return experiment.hasPath(key) ? NumberText.cell(experiment.getAnyRef(key)) : "";
  }

  private void warn(SummaryRow entry, String kind, String fault, String fix) {
    found.computeIfAbsent(
        List.of(entry.method(), kind),
        key -> {
          String where =
              standings.describe(entry, standings.swept.keySet().stream().sorted().toList());
          return entry.method()
              + " "
              + fault
              + (where.isEmpty() ? "" : " (first at " + where + ")")
              + "; "
              + fix
              + ".";
        });
  }
}
