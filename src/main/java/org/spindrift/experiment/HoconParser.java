package org.spindrift.experiment;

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
import java.io.File;
import java.net.URL;
import java.util.concurrent.atomic.AtomicInteger;
import org.spindrift.io.files.Location;
import org.spindrift.settings.InputException;
import org.spindrift.settings.Origins;
import org.spindrift.settings.TextValues;

/** Parses an experiment file and the files that it includes. Nothing else may be included. */
final class HoconParser
    implements ConfigIncluder, ConfigIncluderFile, ConfigIncluderURL, ConfigIncluderClasspath {

  private static final int MAX_BYTES = 64 << 20;
  private static final int MAX_INCLUDES = 100;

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

  static Config parseOverride(String text, Location file) {
    return new HoconParser(file, new AtomicInteger()).parse(text, Origins.OVERRIDE);
  }

  private Config parse() {
    return parse(new String(file.read(MAX_BYTES), UTF_8), file.toString());
  }

  private Config parse(String text, String origin) {
    return ConfigFactory.parseString(
        text,
        ConfigParseOptions.defaults()
            .setSyntax(ConfigSyntax.CONF)
            .setOriginDescription(origin)
            .setIncluder(this));
  }

  static InputException inputError(ConfigException failure, Location file) {
    ConfigOrigin origin = failure.origin();
    String message = String.valueOf(failure.getMessage());
    return new InputException(
        origin == null
            ? file + ": " + message
            : Origins.describe(origin) + ": " + message.replace(origin.description() + ": ", ""));
  }

  @Override
  public ConfigObject include(ConfigIncludeContext context, String name) {
    if (Location.isUri(name)) {
      throw refused(name);
    }
    Location included =
        file.sibling(name).exists() ? file.sibling(name) : file.sibling(name + ".conf");
    if (!included.exists() || included.isFolder()) {
      throw new InputException(
          "%s: there is no file %s to include; give its path from this file"
              .formatted(file, TextValues.quoted(name)));
    }
    if (includes.incrementAndGet() > MAX_INCLUDES) {
      throw new InputException(
          "%s: more than %d includes; does a file include itself?".formatted(file, MAX_INCLUDES));
    }
    return new HoconParser(included, includes).parse().root();
  }

  @Override
  public ConfigObject includeFile(ConfigIncludeContext context, File name) {
    return include(context, name.getPath());
  }

  @Override
  public ConfigObject includeURL(ConfigIncludeContext context, URL url) {
    throw refused("url(" + url + ")");
  }

  @Override
  public ConfigObject includeResources(ConfigIncludeContext context, String name) {
    throw refused("classpath(" + name + ")");
  }

  private InputException refused(String what) {
    return new InputException(
        "%s: include %s is refused; copy that file beside this one, and include it by its path"
            .formatted(file, what));
  }

  @Override
  public ConfigIncluder withFallback(ConfigIncluder fallback) {
    return this;
  }
}
