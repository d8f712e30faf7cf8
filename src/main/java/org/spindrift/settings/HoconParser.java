package org.spindrift.settings;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigIncludeContext;
import com.typesafe.config.ConfigIncluder;
import com.typesafe.config.ConfigIncluderClasspath;
import com.typesafe.config.ConfigIncluderFile;
import com.typesafe.config.ConfigIncluderURL;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigOrigin;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigSyntax;
import com.typesafe.config.ConfigValue;
import java.io.File;
import java.net.URL;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.spindrift.io.files.Location;

/** Parses an experiment file and the files that it includes. Nothing else may be included. */
final class HoconParser
    implements ConfigIncluder, ConfigIncluderFile, ConfigIncluderURL, ConfigIncluderClasspath {
  private static final String OVERRIDE = "--set";
  private static final int MOST_BYTES = 64 << 20;
  private static final int MOST_INCLUDES = 100;

  private final Location file;
  private final AtomicInteger includes;

  private HoconParser(Location file, AtomicInteger includes) {
    this.file = file;
    this.includes = includes;
  }

  static Config parse(Location file) {
    if (!file.exists() || file.isFolder()) {
      throw new InputException("there is no experiment file %s; check the path".formatted(file));
    }
    return new HoconParser(file, new AtomicInteger()).parse();
  }

  /** Parses the text of an override. */
  static Config parseOverride(String text, Location file) {
    return new HoconParser(file, new AtomicInteger()).parse(text, OVERRIDE);
  }

  private Config parse() {
    return parse(new String(file.read(MOST_BYTES), UTF_8), file.toString());
  }

  private Config parse(String text, String origin) {
    return ConfigFactory.parseString(
        text,
        ConfigParseOptions.defaults()
            .setSyntax(ConfigSyntax.CONF)
            .setOriginDescription(origin)
            .setIncluder(this));
  }

  static boolean isOverride(ConfigValue value) {
    return value.origin().description().startsWith(OVERRIDE);
  }

  /** As FILE:LINE. Of a section written in several places, the file's own. */
  static String place(ConfigOrigin origin) {
    String place =
        origin.description().replaceFirst("^merge of ", "").replaceAll(OVERRIDE + ": [0-9-]+,", "");
    Matcher line = Pattern.compile("(.*?): ([0-9]+)(?:[-,].*)?").matcher(place);
    if (place.startsWith(OVERRIDE)) {
      return OVERRIDE;
    }
    return line.matches() ? line.group(1) + ":" + line.group(2) : place;
  }

  static InputException refusal(ConfigException failure, Location file) {
    ConfigOrigin origin = failure.origin();
    String message = String.valueOf(failure.getMessage());
    return new InputException(
        origin == null
            ? file + ": " + message
            : place(origin) + ": " + message.replace(origin.description() + ": ", ""));
  }

  @Override
  public ConfigObject include(ConfigIncludeContext context, String name) {
    if (Location.isUri(name)) {
      throw remote(name);
    }
    Location included =
        file.sibling(name).exists() ? file.sibling(name) : file.sibling(name + ".conf");
    if (!included.exists() || included.isFolder()) {
      throw new InputException(
          "%s: there is no file %s to include; give its path from this file"
              .formatted(file, TextValues.quoted(name)));
    }
    if (includes.incrementAndGet() > MOST_INCLUDES) {
      throw new InputException(
          "%s: more than %d includes; does a file include itself?".formatted(file, MOST_INCLUDES));
    }
    return new HoconParser(included, includes).parse().root();
  }

  @Override
  public ConfigObject includeFile(ConfigIncludeContext context, File name) {
    return include(context, name.getPath());
  }

  @Override
  public ConfigObject includeURL(ConfigIncludeContext context, URL url) {
    throw remote("url(" + url + ")");
  }

  @Override
  public ConfigObject includeResources(ConfigIncludeContext context, String name) {
    throw remote("classpath(" + name + ")");
  }

  private InputException remote(String what) {
    return new InputException(
        "%s: include %s is refused; copy that file beside this one, and include it by its path"
            .formatted(file, what));
  }

  @Override
  public ConfigIncluder withFallback(ConfigIncluder fallback) {
    return this;
  }
}
