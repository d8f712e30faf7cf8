package org.spindrift.experiment;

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
import org.spindrift.experiment.estimate.FreeParameter;
import org.spindrift.experiment.estimate.FreeParameters;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.settings.CanonicalText;
import org.spindrift.settings.InputException;
import org.spindrift.settings.Section;
import org.spindrift.settings.TextValues;

/** Finds the keys that an estimate section names, with the values that a search starts from. */
final class FreeParameterReader {
  private static final Set<String> SECTIONS = Set.of("model", "prior", "sensors", "methods");
  private static final Set<String> VARIANCES = Set.of("variance", "noise");

  /** Counts, indices and times, which cannot vary continuously. */
  private static final Set<String> NOT_LEARNABLE =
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

  private FreeParameterReader() {}

  static FreeParameters read(Section estimate, Config config) {
    List<String> keys = estimate.texts("parameters");
    if (keys.isEmpty() || Set.copyOf(keys).size() < keys.size()) {
      throw estimate.wrong("parameters", "a list of different keys, as [\"model.noise\"]");
    }
    return new FreeParameters(keys.stream().map(key -> parameter(estimate, config, key)).toList());
  }

  private static FreeParameter parameter(Section estimate, Config config, String written) {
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
    boolean isBuiltIn = !CanonicalText.isWithin(key, "model.parameters");
    boolean isRegimePrior =
        key.equals("prior.mean") && config.getString("model.type").equals("hmm");
    if (isRegimePrior
        || !SECTIONS.contains(path.get(0))
        || (isBuiltIn && NOT_LEARNABLE.contains(name))) {
      throw refusal.apply("which cannot be learnt; sweep it, and compare the log_likelihood");
    }
    ConfigValue value =
        (config.hasPath(key)
                ? Optional.of(config.getValue(key))
                : KeyCatalogue.defaultValue(config, path))
            .orElseThrow(
                () ->
                    refusal.apply(
                        "which has no value to start from; set it, or check its spelling"));
    FreeParameter.Form form = form(value);
    FreeParameter.Range range = isBuiltIn ? range(config, path, form) : FreeParameter.Range.ANY;
    FreeParameter parameter = new FreeParameter(key, form, range, rows(value, form));
    if (parameter.value()[0].length == 0 || !Vectors.isFinite(parameter.numbers())) {
      throw refusal.apply("which is not a number, a list or rows of numbers");
    }
    if (!Vectors.isFinite(new FreeParameters(List.of(parameter)).coordinates())) {
      throw refusal.apply("which starts at 0 or is singular; start it from values above 0");
    }
    return parameter;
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
        case "transition" -> FreeParameter.Range.PROBABILITIES;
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
   * The settings with these values. An error in one reports the line of the key that it replaces.
   */
  static Config withValues(Config config, FreeParameters values) {
    Config changed = config;
    for (FreeParameter parameter : values.all()) {
      List<List<Double>> rows =
          Stream.of(parameter.value()).map(row -> Arrays.stream(row).boxed().toList()).toList();
      Object value =
          switch (parameter.form()) {
            case NUMBER -> rows.get(0).get(0);
            case LIST -> rows.get(0);
            case ROWS -> rows;
          };
      ConfigOrigin origin =
          (config.hasPath(parameter.key()) ? config.getValue(parameter.key()) : config.root())
              .origin();
      changed =
          changed.withValue(
              parameter.key(), ConfigValueFactory.fromAnyRef(value).withOrigin(origin));
    }
    return changed;
  }
}
