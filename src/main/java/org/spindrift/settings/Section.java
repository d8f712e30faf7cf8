package org.spindrift.settings;

import static com.typesafe.config.ConfigRenderOptions.concise;
import static java.util.Objects.requireNonNull;
import static org.spindrift.settings.CanonicalText.plain;
import static org.spindrift.settings.TextValues.quoted;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueFactory;
import com.typesafe.config.ConfigValueType;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One HOCON object of an experiment file. Its getters check each value, and report a bad one with
 * its file, line and key.
 */
public final class Section {
  private final ConfigObject object;
  private final String prefix;
  private final List<Key> keys;

  private Section(ConfigObject object, String prefix, List<Key> keys) {
    this.object = object;
    this.prefix = prefix;
    this.keys = keys;
  }

  public static Section root(Config config) {
    return new Section(config.root(), "", List.of());
  }

  /** Refuses any key but these, and returns the section with their defaults. */
  public Section allow(List<Key> known) {
    List<String> allowed = known.stream().map(Key::name).distinct().toList();
    for (String name : names()) {
      if (!allowed.contains(name)) {
        throw error(name, "is not a known key; " + Spelling.advice(name, allowed));
      }
    }
    return new Section(object, prefix, known);
  }

  /** The keys that are set, in alphabetical order. A key set to null counts as unset. */
  public List<String> names() {
    return object.keySet().stream().filter(this::has).sorted().toList();
  }

  public boolean has(String name) {
    ConfigValue value = object.get(name);
    return value != null && value.valueType() != ConfigValueType.NULL;
  }

  /** A key's value as {@link CanonicalText}; empty if it is not set. */
  public String canonicalText(String name) {
    return has(name) ? CanonicalText.text(value(name)) : "";
  }

  public boolean isList(String name) {
    return has(name) && value(name) instanceof ConfigList;
  }

  public boolean isSection(String name) {
    return has(name) && value(name) instanceof ConfigObject;
  }

  /** The line on which a key is set. */
  public int line(String name) {
    return value(name).origin().lineNumber();
  }

  /** Whether the value was given on the command line. */
  public boolean isOverridden(String name) {
    return has(name) && Origins.isOverride(value(name));
  }

  /** A subsection, which is empty if it is not set. */
  public Section child(String name) {
    ConfigValue child =
        has(name) ? value(name) : ConfigFactory.empty().root().withOrigin(object.origin());
    if (child instanceof ConfigObject inner) {
      return new Section(inner, path(name) + ".", List.of());
    }
    throw wrong(name, "a section: write " + name + " { ... }");
  }

  /** These keys, and the other section's where these are not set. */
  public Section withFallback(Section other) {
    return new Section(object.withFallback(other.object), prefix, List.of());
  }

  /** These keys, with the one at a path set to a text or a list, or unset by null. */
  public Section with(String path, @Nullable Object value) {
    ConfigValue given = ConfigValueFactory.fromAnyRef(value).withOrigin(object.origin());
    return new Section(object.toConfig().withValue(path, given).root(), prefix, keys);
  }

  /** The value that is set, or else the default from {@link #allow}. */
  public ConfigValue value(String name) {
    if (has(name)) {
      return requireNonNull(object.get(name));
    }
    Key key = keys.stream().filter(each -> each.name().equals(name)).findFirst().orElseThrow();
    require(key.value() != null, name, "is missing; add it (%s)", key.meaning());
    return requireNonNull(key.value());
  }

  public double number(String name) {
    return number(name, value(name));
  }

  /** Converts a part of a key's value, such as an entry of its list. */
  public double number(String name, ConfigValue value) {
    double number =
        value.unwrapped() instanceof Number exact
            ? exact.doubleValue()
            : value.unwrapped() instanceof String text ? TextValues.number(text) : Double.NaN;
    if (!Double.isFinite(number)) {
      throw error(name, "needs a finite number, not " + shown(value));
    }
    return number;
  }

  public double positive(String name) {
    double number = number(name);
    expect(number > 0, name, "a number above 0");
    return number;
  }

  public double within(String name, double min, double max) {
    double number = number(name);
    if (number < min || number > max) {
      String range = Double.isInfinite(max) ? "of at least %s" : "from %s to %s";
      throw wrong(name, "a number " + range.formatted(plain(min), plain(max)));
    }
    return number;
  }

  public double atLeast(String name, double min) {
    return within(name, min, Double.POSITIVE_INFINITY);
  }

  public int whole(String name, int min, int max) {
    double number = number(name);
    if (number != Math.rint(number) || number < min || number > max) {
      throw wrong(name, String.format(Locale.ROOT, "a whole number from %d to %,d", min, max));
    }
    return (int) number;
  }

  public long wholeLong(String name) {
    try {
      return new BigDecimal(String.valueOf(value(name).unwrapped())).longValueExact();
    } catch (NumberFormatException | ArithmeticException e) {
      throw wrong(name, "a whole number of at most 18 digits");
    }
  }

  public boolean flag(String name) {
    return switch (String.valueOf(value(name).unwrapped())) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> throw wrong(name, "true or false");
    };
  }

  public String text(String name) {
    return text(name, value(name));
  }

  private String text(String name, ConfigValue value) {
    if (value instanceof ConfigList || value instanceof ConfigObject || value.unwrapped() == null) {
      throw error(name, "needs a word or a quoted text, not " + shown(value));
    }
    // Through a config, so that a number keeps the digits it was written with.
    return value.atKey("v").getString("v");
  }

  /** A list of strings. A single string needs no brackets. */
  public List<String> texts(String name) {
    return value(name) instanceof ConfigList list
        ? list.stream().map(each -> text(name, each)).toList()
        : List.of(text(name));
  }

  public String oneOf(String name, List<String> choices) {
    String word = text(name);
    if (!choices.contains(word)) {
      throw error(name, "cannot be %s; %s", quoted(word), Spelling.advice(word, choices));
    }
    return word;
  }

  /** A list of these choices; all of them if it is not set. */
  public List<String> someOf(String name, List<String> choices) {
    List<String> words = has(name) ? texts(name) : choices;
    expect(choices.containsAll(words), name, "some of " + String.join(", ", choices));
    return words;
  }

  /** A constant FULLY_ADAPTED is written fully-adapted. */
  public <E extends Enum<E>> E choice(String name, Class<E> type) {
    List<E> constants = List.of(type.getEnumConstants());
    List<String> words = constants.stream().map(Section::word).toList();
    return constants.get(words.indexOf(oneOf(name, words)));
  }

  public static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Refuses the first of these keys that is set. */
  public void forbid(List<String> names, String complaint) {
    names.forEach(name -> require(!has(name), name, complaint));
  }

  /** Refuses more than one of these keys. */
  public void atMostOne(String... names) {
    List<String> given = Stream.of(names).filter(this::has).toList();
    if (given.size() > 1) {
      throw error(given.get(1), "cannot stand beside %s; keep one of them".formatted(given.get(0)));
    }
  }

  /** An error that says what the key needs, and quotes what it has. */
  public InputException wrong(String name, String wanted) {
    return error(name, "needs %s, not %s".formatted(wanted, shown(value(name))));
  }

  /** An error that gives the key's location and path, and then a complaint, as "is missing". */
  public InputException error(String name, String complaint) {
    String place = Origins.describe(object.getOrDefault(name, object).origin());
    return new InputException(place + ": " + path(name) + " " + complaint);
  }

  /** The same, with the complaint as a format for {@link String#format}, in the root locale. */
  public InputException error(String name, String format, Object... arguments) {
    return error(
        name, arguments.length == 0 ? format : String.format(Locale.ROOT, format, arguments));
  }

  /** Adds one of the {@link InputWarnings}: the key's path, the complaint and a full stop. */
  public void warn(String name, String format, Object... arguments) {
    String complaint =
        arguments.length == 0 ? format : String.format(Locale.ROOT, format, arguments);
    InputWarnings.add("%s %s.", path(name), complaint);
  }

  /** Throws an {@link #error} unless the condition holds. */
  public void require(boolean condition, String name, String format, Object... arguments) {
    if (!condition) {
      throw error(name, format, arguments);
    }
  }

  /** Throws an {@link #error} if there is a fault, which is the format's one argument. */
  public void refuse(Optional<String> fault, String name, String format) {
    require(fault.isEmpty(), name, format, fault.orElse(""));
  }

  /** Throws the error of {@link #wrong} unless the key's value is valid. */
  public void expect(boolean isValid, String name, String wanted) {
    if (!isValid) {
      throw wrong(name, wanted);
    }
  }

  /** A key's whole path, as sensors.buoy.variance. */
  public String path(String name) {
    return prefix + ConfigUtil.joinPath(name);
  }

  private static String shown(ConfigValue value) {
    return quoted(value.unwrapped() instanceof String text ? text : value.render(concise()));
  }
}
