package org.spindrift.experiment;

import static java.util.Objects.requireNonNull;
import static org.spindrift.settings.TextValues.quoted;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigOrigin;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.spindrift.io.files.Location;
import org.spindrift.settings.CanonicalText;
import org.spindrift.settings.InputException;
import org.spindrift.settings.Origins;

/**
 * An experiment file with its overrides, and the settings of each point of its sweep.
 *
 * @param unresolved before substitutions are made
 * @param resolved the whole file, with its sweep as a section
 */
public record ExperimentFile(Location file, Config unresolved, Config resolved, Sweep sweep) {
  /** Each override is KEY=VALUE, and a later one wins. */
  public static ExperimentFile read(Location file, List<String> overrides) {
    return withInputErrors(
        file,
        () -> {
          Config config = new HoconParser(file).parse();
          Map<String, ConfigValue> given = new LinkedHashMap<>();
          for (String override : overrides) {
            config = override(config, override, file, given);
          }
          Config whole = config.resolve();
          Sweep sweep = Sweep.read(whole, given);
          return new ExperimentFile(file, config, sweep.writtenInto(whole), sweep);
        });
  }

  private static Config override(
      Config config, String override, Location file, Map<String, ConfigValue> given) {
    int equals = override.indexOf('=');
    List<String> path = CanonicalText.splitPath(override.substring(0, Math.max(0, equals)).strip());
    if (path.isEmpty()) {
      throw new InputException(
          "--set " + quoted(override) + " needs the form KEY=VALUE, as in --set model.noise=2");
    }
    String key = ConfigUtil.joinPath(path);
    String text = override.substring(equals + 1).strip();
    // A path or a URI is quoted for the user, since HOCON would take its // for a comment.
    boolean isStructuredOrBare = text.matches("(?s)[\"\\[{$].*|[A-Za-z0-9_.-]+");
    String assignment = key + "=" + (isStructuredOrBare ? text : ConfigUtil.quoteString(text));
    Config change = new HoconParser(file).parse(assignment, Origins.OVERRIDE);
    ConfigValue value = change.root();
    for (String name : path) {
      value = value instanceof ConfigObject object ? requireNonNull(object.get(name)) : value;
    }
    given.put(key, value);
    // Sections merge, as they do in a file, but an empty section clears the old one.
    boolean clears = value instanceof ConfigObject object && object.isEmpty();
    return change.withFallback(clears ? config.withoutPath(key) : config);
  }

  private static <T> T withInputErrors(Location file, Supplier<T> reader) {
    try {
      return reader.get();
    } catch (ConfigException e) {
      ConfigOrigin origin = e.origin();
      String message = String.valueOf(e.getMessage());
      throw new InputException(
          origin == null
              ? file + ": " + message
              : Origins.describe(origin) + ": " + message.replace(origin.description() + ": ", ""));
    } catch (StackOverflowError e) {
      throw new InputException(
          file + " nests lists, sections or substitutions too deeply; flatten them");
    }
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
