package org.spindrift.settings;

import com.typesafe.config.ConfigOrigin;
import com.typesafe.config.ConfigValue;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where a value was written: in a file, or on the command line. */
public final class Origins {
  /** The origin's description for a value from the command line. */
  public static final String OVERRIDE = "--set";

  private Origins() {}

  public static boolean isOverride(ConfigValue value) {
    return value.origin().description().startsWith(OVERRIDE);
  }

  /** FILE:LINE, or --set. A section that is in the file and is also overridden gives the file. */
  public static String describe(ConfigOrigin origin) {
    String place =
        origin.description().replaceFirst("^merge of ", "").replaceAll(OVERRIDE + ": [0-9-]+,", "");
    if (place.startsWith(OVERRIDE)) {
      return OVERRIDE;
    }
    Matcher line = Pattern.compile("(.*?): ([0-9]+)(?:[-,].*)?").matcher(place);
    return line.matches() ? line.group(1) + ":" + line.group(2) : place;
  }
}
