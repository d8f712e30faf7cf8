package org.spindrift.experiment.estimate;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;
import static org.spindrift.settings.CanonicalText.isWithin;
import static org.spindrift.settings.TextValues.quoted;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.Validate;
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

  /** A key, and up to two indices. */
  private static final Pattern ENTRY =
      Pattern.compile("(?s)(.*?)(?:\\[(\\d{1,9})])?(?:\\[(\\d{1,9})])?");

  /** One of the names in {@code parameters}. */
  private record Name(String written, List<String> path, int[] indices) {
    static Name of(String written) {
      Matcher parts = ENTRY.matcher(written);
      Validate.validState(parts.matches());
      Stream<String> indices = Stream.of(parts.group(2), parts.group(3)).filter(Objects::nonNull);
      return new Name(
          written,
          CanonicalText.splitPath(parts.group(1)),
          indices.mapToInt(Integer::parseInt).toArray());
    }
  }

  public FreeParameters read() {
    List<String> keys = estimate.texts("parameters");
    estimate.expect(
        !keys.isEmpty() && Set.copyOf(keys).size() == keys.size(),
        "parameters",
        "a list of different keys, as [\"model.noise\"]");
    Map<List<String>, List<Name>> byKey =
        keys.stream().map(Name::of).collect(groupingBy(Name::path, LinkedHashMap::new, toList()));
    return new FreeParameters(byKey.values().stream().map(this::parameter).toList());
  }

  private InputException refusal(Name name, String cause) {
    return estimate.error("parameters", "names %s, which %s", quoted(name.written), cause);
  }

  private FreeParameter parameter(List<Name> names) {
    Function<String, InputException> refusal = cause -> refusal(names.get(0), cause);
    List<String> path = names.get(0).path;
    if (path.isEmpty()) {
      throw refusal.apply(
          "is not the path of a key; write it as \"model.noise\" or \"model.noise[1]\"");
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
    double[][] start = rows.map(row -> numbers(row)).toArray(double[][]::new);
    int width =
        range == Range.COVARIANCE || range == Range.PROBABILITIES ? start.length : start[0].length;
    if (width == 0
        || !Stream.of(start).allMatch(row -> row.length == width && Vectors.isFinite(row))) {
      throw refusal.apply("is not a number, a list or rows of numbers");
    }
    names.forEach(each -> check(each, form, range, start));
    boolean[][] free =
        FreeEntries.of(form, range, start, names.stream().map(Name::indices).toList());
    FreeParameter parameter = new FreeParameter(key, form, range, start, free);
    if (range == Range.COVARIANCE
        && start.length > 1
        && FreeEntries.isUncorrelatedStart(start)
        && names.stream().anyMatch(each -> each.indices.length == 0)) {
      estimate.warn(
          "parameters",
          "learns the covariances of %s, which all start at 0; to keep them 0, write it as a list"
              + " of variances",
          key);
    }
    if (!Vectors.isFinite(ParameterCoordinates.of(parameter))) {
      throw refusal.apply(
          "starts at a variance of 0, or is singular apart from its zeros; start it from"
              + " variances above 0 and correlations below 1");
    }
    return parameter;
  }

  /** Refuses a name that is no part of its key, or that leaves nothing to learn. */
  private void check(Name name, Form form, Range range, double[][] start) {
    int[] sizes =
        switch (form) {
          case NUMBER -> new int[0];
          case LIST -> new int[] {start[0].length};
          case ROWS -> new int[] {start.length, start[0].length};
        };
    if (name.indices.length > sizes.length) {
      throw refusal(
          name,
          "is an entry of a key that is written as %s; write the key in full"
              .formatted(form == Form.LIST ? "a list" : "one number"));
    }
    for (int k = 0; k < name.indices.length; k++) {
      if (name.indices[k] >= sizes[k]) {
        throw refusal(name, "is outside its key; the indices go from 0 to " + (sizes[k] - 1));
      }
    }
    boolean[][] free = FreeEntries.of(form, range, start, List.of(name.indices));
    if (new FreeParameter("", form, range, start, free).entries().isEmpty()) {
      throw refusal(
          name,
          range == Range.PROBABILITIES
              ? "starts at 0 or 1, and would stay there; start it between them"
              : "starts at 0, and would stay there; start it from values above 0");
    }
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
