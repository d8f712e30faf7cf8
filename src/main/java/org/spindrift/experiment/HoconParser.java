package org.spindrift.experiment;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.spindrift.settings.TextValues.quoted;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigIncludeContext;
import com.typesafe.config.ConfigIncluder;
import com.typesafe.config.ConfigIncluderClasspath;
import com.typesafe.config.ConfigIncluderFile;
import com.typesafe.config.ConfigIncluderURL;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigSyntax;
import java.io.File;
import java.net.URL;
import java.util.concurrent.atomic.AtomicInteger;
import org.spindrift.io.files.Location;
import org.spindrift.settings.InputException;

/** Parses an experiment file and the files that it includes. Nothing else may be included. */
record HoconParser(Location file, AtomicInteger includes)
    implements ConfigIncluder, ConfigIncluderFile, ConfigIncluderURL, ConfigIncluderClasspath {
  private static final int MAX_BYTES = 64 << 20;
  private static final int MAX_INCLUDES = 100;

  HoconParser(Location file) {
    this(file, new AtomicInteger());
  }

  Config parse() {
    if (!file.exists() || file.isFolder()) {
      throw new InputException("there is no experiment file %s; check the path".formatted(file));
    }
    return parse(new String(file.read(MAX_BYTES), UTF_8), file.toString());
  }

  Config parse(String text, String origin) {
    ConfigParseOptions options = ConfigParseOptions.defaults().setSyntax(ConfigSyntax.CONF);
    return ConfigFactory.parseString(text, options.setOriginDescription(origin).setIncluder(this));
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
              .formatted(file, quoted(name)));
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
