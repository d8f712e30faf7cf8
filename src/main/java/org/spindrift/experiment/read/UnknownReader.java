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
import org.spindrift.experiment.FreeParameter;
import org.spindrift.experiment.FreeParameters;
import org.spindrift.experiment.KeyCatalogue;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.settings.CanonicalText;
import org.spindrift.settings.InputException;
import org.spindrift.settings.Section;
import org.spindrift.settings.TextValues;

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

  static FreeParameters read(Section estimate, Config config) {
    List<String> keys = estimate.texts("parameters");
    if (keys.isEmpty() || Set.copyOf(keys).size() < keys.size()) {
      throw estimate.wrong("parameters", "a list of different keys, as [\"model.noise\"]");
    }
    return new FreeParameters(keys.stream().map(key -> unknown(estimate, config, key)).toList());
  }

  private static FreeParameter unknown(Section estimate, Config config, String written) {
    Function<String, InputException> refusal =
        cause ->
            estimate.error(
                "parameters", "names %s, %s".formatted(TextValues.quoted(written), cause));
    List<String> path;
    try {
      path = ConfigUtil.splitPath(written);
    } catch (ConfigException e) {
      throw refusal.apply("which is not the path of a key; write it as \"model.noise\"");
    }
    String key = ConfigUtil.joinPath(path);
    String name = path.get(path.size() - 1);
    boolean isOwn = !CanonicalText.isWithin(key, "model.parameters");
    boolean areChances = key.equals("prior.mean") && config.getString("model.type").equals("hmm");
    if (areChances || !SECTIONS.contains(path.get(0)) || (isOwn && FIXED.contains(name))) {
      throw refusal.apply("which cannot be learnt; sweep it, and compare the log_likelihood");
    }
    ConfigValue value =
        (config.hasPath(key)
                ? Optional.of(config.getValue(key))
                : KeyCatalogue.fallback(config, path))
            .orElseThrow(
                () ->
                    refusal.apply(
                        "which has no value to start from; set it, or check its spelling"));
    FreeParameter.Form form = form(value);
    FreeParameter.Range range = isOwn ? range(config, path, form) : FreeParameter.Range.ANY;
    FreeParameter unknown = new FreeParameter(key, form, range, rows(value, form));
    if (unknown.value()[0].length == 0 || !Vectors.isFinite(unknown.numbers())) {
      throw refusal.apply("which is not a number, a list or rows of numbers");
    }
    if (!Vectors.isFinite(new FreeParameters(List.of(unknown)).coordinates())) {
      throw refusal.apply("which starts at 0 or is singular; start it from values above 0");
    }
    return unknown;
  }

  private static FreeParameter.Form form(ConfigValue value) {
    if (!(value instanceof ConfigList list)) {
      return FreeParameter.Form.NUMBER;
    }
    return !list.isEmpty() && list.get(0) instanceof ConfigList
        ? FreeParameter.Form.ROWS
        : FreeParameter.Form.LIST;
  }

  private static FreeParameter.Range range(
      Config config, List<String> path, FreeParameter.Form form) {
    String name = path.get(path.size() - 1);
    if (config.getString("model.type").equals("hmm") && path.get(0).equals("model")) {
      return switch (name) {
        case "transition" -> FreeParameter.Range.CHANCES;
        case "variances" -> FreeParameter.Range.POSITIVE;
        default -> FreeParameter.Range.ANY;
      };
    }
    if (!VARIANCES.contains(name)) {
      return FreeParameter.Range.ANY;
    }
    return form == FreeParameter.Form.ROWS
        ? FreeParameter.Range.COVARIANCE
        : FreeParameter.Range.POSITIVE;
  }

  private static double[][] rows(ConfigValue value, FreeParameter.Form form) {
    Stream<ConfigValue> rows =
        form == FreeParameter.Form.ROWS ? ((ConfigList) value).stream() : Stream.of(value);
    return rows.map(
            row ->
                (row instanceof ConfigList list ? list.stream() : Stream.of(row))
                    .mapToDouble(each -> TextValues.number(CanonicalText.text(each)))
                    .toArray())
        .toArray(double[][]::new);
  }

  /**
   * The file with these values. A fault in one is blamed on the line of the key that it replaces.
   */
  static Config written(Config config, FreeParameters values) {
    Config changed = config;
    for (FreeParameter unknown : values.all()) {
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
