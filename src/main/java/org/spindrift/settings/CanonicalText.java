package org.spindrift.settings;

import static java.util.stream.Collectors.joining;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueType;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * A normal form of settings, which ignores layout, order, comments and the difference between 1 and
 * 1.0. Checkpoints store a digest of it, so it is part of their format.
 */
public final class CanonicalText {
  private CanonicalText() {}

  /** The value of every key that is set, by its full path. */
  public static SortedMap<String, String> of(Config config) {
    SortedMap<String, String> all = new TreeMap<>();
    collect(config.root(), "", all);
    return all;
  }

  private static void collect(ConfigObject object, String prefix, Map<String, String> all) {
    object.forEach(
        (name, value) -> {
          if (value instanceof ConfigObject inner) {
            if (inner.isEmpty()) {
              all.put(prefix + name, "{}");
            }
            collect(inner, prefix + name + ".", all);
          } else if (value.valueType() != ConfigValueType.NULL) {
            all.put(prefix + name, text(value));
          }
        });
  }

  public static String text(ConfigValue value) {
    if (value instanceof ConfigList list) {
      return list.stream().map(CanonicalText::text).collect(joining(", ", "[", "]"));
    }
    if (value instanceof ConfigObject object) {
      return of(object.toConfig()).toString();
    }
    return value.unwrapped() instanceof Double number
        ? plain(number)
        : String.valueOf(value.unwrapped());
  }

  /**
   * The number in 15 digits if they round-trip, or else 17. Double.toString differs between JDKs.
   */
  public static String plain(double number) {
    if (!Double.isFinite(number)) {
      return String.valueOf(number);
    }
    BigDecimal exact = new BigDecimal(number);
    BigDecimal rounded = exact.round(new MathContext(15));
    rounded =
        (rounded.doubleValue() == number ? rounded : exact.round(new MathContext(17)))
            .stripTrailingZeros();
    return rounded.scale() < 0 && rounded.scale() > -16
        ? rounded.toPlainString()
        : rounded.toString();
  }

  /** The names in a key's path; none if the text is not a path. */
  public static List<String> splitPath(String text) {
    try {
      return ConfigUtil.splitPath(text);
    } catch (ConfigException e) {
      return List.of();
    }
  }

  /** Whether a path is that of a section, or lies within it. */
  public static boolean isWithin(String path, String section) {
    return path.equals(section) || path.startsWith(section + ".");
  }
}
