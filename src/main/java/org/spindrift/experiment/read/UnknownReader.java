package org.spindrift.experiment.read;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigOrigin;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.spindrift.experiment.settings.Canon;
import org.spindrift.experiment.settings.Section;
import org.spindrift.io.Cells;
import org.spindrift.io.InputException;
import org.spindrift.math.Vectors;
import org.spindrift.method.learning.Unknown;
import org.spindrift.method.learning.Unknowns;

/** Finds the keys that an estimate section names, with the values that a search starts from. */
final class UnknownReader {
  private static final Set<String> SECTIONS = Set.of("model", "prior", "sensors", "methods");
  private static final Set<String> VARIANCES = Set.of("variance", "noise");

  /** Numbers that count or place things, and so cannot move by a little. */
  private static final Set<String> FIXED =
      Set.of(
          "dimension",
          "dt",
          "time",
          "spin-up",
          "components",
          "every",
          "members",
          "inner",
          "rank",
          "lag",
          "block-size",
          "gate",
          "missing",
          "withhold",
          "forecast",
          "weights");

  private UnknownReader() {}

  static Unknowns read(Section estimate, Config config) {
    List<String> keys = estimate.texts("parameters");
    if (keys.isEmpty() || Set.copyOf(keys).size() < keys.size()) {
      throw estimate.wrong("parameters", "a list of different keys, as [\"model.noise\"]");
    }
    return new Unknowns(keys.stream().map(key -> unknown(estimate, config, key)).toList());
  }

  private static Unknown unknown(Section estimate, Config config, String written) {
    Function<String, InputException> refusal =
        cause ->
            estimate.error("parameters", "names %s, %s".formatted(Cells.quoted(written), cause));
    List<String> path;
    try {
      path = ConfigUtil.splitPath(written);
    } catch (ConfigException e) {
      throw refusal.apply("which is not the path of a key; write it as \"model.noise\"");
    }
    String key = ConfigUtil.joinPath(path);
    String name = path.get(path.size() - 1);
    boolean isOwn = !Canon.isWithin(key, "model.parameters");
    boolean areChances = key.equals("prior.mean") && config.getString("model.type").equals("hmm");
    if (areChances || !SECTIONS.contains(path.get(0)) || (isOwn && FIXED.contains(name))) {
      throw refusal.apply("which cannot be learnt; sweep it, and compare the log_likelihood");
    }
    ConfigValue value =
        (config.hasPath(key) ? Optional.of(config.getValue(key)) : Catalogue.fallback(config, path))
            .orElseThrow(
                () ->
                    refusal.apply(
                        "which has no value to start from; set it, or check its spelling"));
    Unknown.Form form = form(value);
    Unknown.Range range = isOwn ? range(config, path, form) : Unknown.Range.ANY;
    Unknown unknown = new Unknown(key, form, range, rows(value, form));
    if (unknown.value()[0].length == 0 || !Vectors.isFinite(unknown.numbers())) {
      throw refusal.apply("which is not a number, a list or rows of numbers");
    }
    if (!Vectors.isFinite(new Unknowns(List.of(unknown)).coordinates())) {
      throw refusal.apply("which starts at 0 or is singular; start it from values above 0");
    }
    return unknown;
  }

  private static Unknown.Form form(ConfigValue value) {
    if (!(value instanceof ConfigList list)) {
      return Unknown.Form.NUMBER;
    }
    return !list.isEmpty() && list.get(0) instanceof ConfigList
        ? Unknown.Form.ROWS
        : Unknown.Form.LIST;
  }

  private static Unknown.Range range(Config config, List<String> path, Unknown.Form form) {
    String name = path.get(path.size() - 1);
    if (config.getString("model.type").equals("hmm") && path.get(0).equals("model")) {
      return switch (name) {
        case "transition" -> Unknown.Range.CHANCES;
        case "variances" -> Unknown.Range.POSITIVE;
        default -> Unknown.Range.ANY;
      };
    }
    if (!VARIANCES.contains(name)) {
      return Unknown.Range.ANY;
    }
    return form == Unknown.Form.ROWS ? Unknown.Range.COVARIANCE : Unknown.Range.POSITIVE;
  }

  private static double[][] rows(ConfigValue value, Unknown.Form form) {
    Stream<ConfigValue> rows =
        form == Unknown.Form.ROWS ? ((ConfigList) value).stream() : Stream.of(value);
    return rows.map(
            row ->
                (row instanceof ConfigList list ? list.stream() : Stream.of(row))
                    .mapToDouble(each -> Cells.number(Canon.text(each)))
                    .toArray())
        .toArray(double[][]::new);
  }

  /**
   * The file with these values. A fault in one is blamed on the line of the key that it replaces.
   */
  static Config written(Config config, Unknowns values) {
    Config changed = config;
    for (Unknown unknown : values.all()) {
      List<List<Double>> rows =
          Stream.of(unknown.value()).map(row -> Arrays.stream(row).boxed().toList()).toList();
      Object value =
          switch (unknown.form()) {
            case NUMBER -> rows.get(0).get(0);
            case LIST -> rows.get(0);
            case ROWS -> rows;
          };
      ConfigOrigin origin =
          (config.hasPath(unknown.key()) ? config.getValue(unknown.key()) : config.root()).origin();
      changed =
          changed.withValue(unknown.key(), ConfigValueFactory.fromAnyRef(value).withOrigin(origin));
    }
    return changed;
  }
}
