package org.spindrift.experiment.estimate;

import static org.spindrift.settings.CanonicalText.isWithin;
import static org.spindrift.settings.TextValues.quoted;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.spindrift.experiment.estimate.FreeParameter.Form;
import org.spindrift.experiment.estimate.FreeParameter.Range;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.settings.CanonicalText;
import org.spindrift.settings.InputException;
import org.spindrift.settings.Section;
import org.spindrift.settings.TextValues;

/** Finds the keys that an estimate section names, with the values that a search starts from. */
public record FreeParameterReader(
    Section estimate,
    Config config,
    BiFunction<Config, List<String>, Optional<ConfigValue>> defaults) {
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

  public FreeParameters read() {
    List<String> keys = estimate.texts("parameters");
    estimate.expect(
        !keys.isEmpty() && Set.copyOf(keys).size() == keys.size(),
        "parameters",
        "a list of different keys, as [\"model.noise\"]");
    return new FreeParameters(keys.stream().map(this::parameter).toList());
  }

  private FreeParameter parameter(String written) {
    Function<String, InputException> refusal =
        cause -> estimate.error("parameters", "names %s, which %s", quoted(written), cause);
    List<String> path = CanonicalText.splitPath(written);
    if (path.isEmpty()) {
      throw refusal.apply("is not the path of a key; write it as \"model.noise\"");
    }
    String key = ConfigUtil.joinPath(path);
    String name = path.get(path.size() - 1);
    boolean isBuiltIn = !isWithin(key, "model.parameters");
    boolean isMarkov = config.getString("model.type").equals("hmm");
    if ((isMarkov && key.equals("prior.mean"))
        || !SECTIONS.contains(path.get(0))
        || (isBuiltIn && NOT_LEARNABLE.contains(name))) {
      throw refusal.apply("cannot be learnt; sweep it, and compare the log_likelihood");
    }
    ConfigValue value =
        config.hasPath(key) ? config.getValue(key) : defaults.apply(config, path).orElse(null);
    if (value == null) {
      throw refusal.apply("has no value to start from; set it, or check its spelling");
    }
    Form form = form(value);
    Range range =
        isBuiltIn ? range(name, form, isMarkov && path.get(0).equals("model")) : Range.ANY;
    Stream<ConfigValue> rows = form == Form.ROWS ? entries(value) : Stream.of(value);
    FreeParameter parameter =
        new FreeParameter(key, form, range, rows.map(row -> numbers(row)).toArray(double[][]::new));
    if (parameter.value()[0].length == 0 || !Vectors.isFinite(parameter.numbers())) {
      throw refusal.apply("is not a number, a list or rows of numbers");
    }
    if (!Vectors.isFinite(parameter.coordinates())) {
      throw refusal.apply("starts at 0 or is singular; start it from values above 0");
    }
    return parameter;
  }

  private static Form form(ConfigValue value) {
    if (!(value instanceof ConfigList list)) {
      return Form.NUMBER;
    }
    return !list.isEmpty() && list.get(0) instanceof ConfigList ? Form.ROWS : Form.LIST;
  }

  private static Range range(String name, Form form, boolean isOfMarkovChain) {
    if (isOfMarkovChain) {
      return switch (name) {
        case "transition" -> Range.PROBABILITIES;
        case "variances" -> Range.POSITIVE;
        default -> Range.ANY;
      };
    }
    Range ofVariance = form == Form.ROWS ? Range.COVARIANCE : Range.POSITIVE;
    return VARIANCES.contains(name) ? ofVariance : Range.ANY;
  }

  private static Stream<ConfigValue> entries(ConfigValue value) {
    return value instanceof ConfigList list ? list.stream() : Stream.of(value);
  }

  private static double[] numbers(ConfigValue row) {
    return entries(row).map(CanonicalText::text).mapToDouble(TextValues::number).toArray();
  }
}
