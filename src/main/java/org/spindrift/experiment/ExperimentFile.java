package org.spindrift.experiment;

import static java.util.Objects.requireNonNull;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.spindrift.io.files.Location;
import org.spindrift.settings.InputException;
import org.spindrift.settings.TextValues;

/** An experiment file with its overrides, and the settings of each point of its sweep. */
public final class ExperimentFile {
  private final Location file;
  private final Config unresolved;
  private final Config resolved;
  private final Sweep sweep;

  private ExperimentFile(Location file, Config unresolved, Map<String, ConfigValue> overrides) {
    this.file = file;
    this.unresolved = unresolved;
    Config whole = unresolved.resolve();
    sweep = Sweep.read(whole, overrides);
    resolved = sweep.writtenInto(whole);
  }

  /** Each override is KEY=VALUE, and a later one wins. */
  public static ExperimentFile read(Location file, List<String> overrides) {
    return withInputErrors(
        file,
        () -> {
          Config config = HoconParser.parse(file);
          Map<String, ConfigValue> given = new LinkedHashMap<>();
          for (String override : overrides) {
            config = override(config, override, file, given);
          }
          return new ExperimentFile(file, config, given);
        });
  }

  private static Config override(
      Config config, String override, Location file, Map<String, ConfigValue> given) {
    int equals = override.indexOf('=');
    String key;
    try {
      key =
          ConfigUtil.joinPath(
              ConfigUtil.splitPath(override.substring(0, Math.max(0, equals)).strip()));
    } catch (ConfigException e) {
      throw new InputException(
          "--set %s needs the form KEY=VALUE, as in --set model.noise=2"
              .formatted(TextValues.quoted(override)));
    }
    String text = override.substring(equals + 1).strip();
    Config change = parseValue(key, text, file);
    ConfigValue value = change.root();
    for (String name : ConfigUtil.splitPath(key)) {
      value = value instanceof ConfigObject object ? requireNonNull(object.get(name)) : value;
    }
    given.put(key, value);
    // Sections merge, as they do in a file, but an empty section clears the old one.
    boolean clears = value instanceof ConfigObject object && object.isEmpty();
    return change.withFallback(clears ? config.withoutPath(key) : config);
  }

  /** Quotes a path or a URI for the user, since HOCON would take its // for a comment. */
  private static Config parseValue(String key, String text, Location file) {
    boolean isStructured = text.matches("(?s)[\"\\[{$].*");
    boolean isBare = text.matches("[A-Za-z0-9_.-]+");
    return HoconParser.parseOverride(
        key + "=" + (isStructured || isBare ? text : ConfigUtil.quoteString(text)), file);
  }

  private static <T> T withInputErrors(Location file, Supplier<T> reader) {
    try {
      return reader.get();
    } catch (ConfigException e) {
      throw HoconParser.inputError(e, file);
    } catch (StackOverflowError e) {
      throw new InputException(
          file + " nests lists, sections or substitutions too deeply; flatten them");
    }
  }

  public Location file() {
    return file;
  }

  /** The whole file, with its sweep as a section. */
  public Config resolved() {
    return resolved;
  }

  public Sweep sweep() {
    return sweep;
  }

  /**
   * The settings of one experiment. Swept values go in before substitutions are made, so other keys
   * can follow them.
   */
  public Config point(int index) {
    return withInputErrors(
        file,
        () -> sweep.valuesAt(index).withFallback(unresolved).resolve().withoutPath(Sweep.KEY));
  }
}
