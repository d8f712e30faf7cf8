package org.spindrift.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.spindrift.io.files.Location;

/** The columns that Hive, Spark, Arrow and DuckDB keep in the names of folders, as key=value. */
final class PartitionKeys {
  private static final Pattern ESCAPED = Pattern.compile("(?:%\\p{XDigit}{2})++");
  private static final String NULL_VALUE = "__HIVE_DEFAULT_PARTITION__";

  private PartitionKeys() {}

  /** The value of each key in the file's path, from the outermost folder in. */
  static Map<String, String> of(Location file) {
    String[] path = file.localFile().map(File::getPath).orElseGet(file::toString).split("/", -1);
    Map<String, String> keys = new LinkedHashMap<>();
    for (int i = 0; i < path.length - 1; i++) {
      int sign = path[i].indexOf('=');
      if (sign > 0) {
        String value = path[i].substring(sign + 1);
        keys.put(
            unescape(path[i].substring(0, sign)), value.equals(NULL_VALUE) ? "" : unescape(value));
      }
    }
    return keys;
  }

  /** URLDecoder would turn the plus of a time zone into a space, and refuse a lone percent. */
  private static String unescape(String text) {
    return ESCAPED
        .matcher(text)
        .replaceAll(
            run -> {
              byte[] bytes = HexFormat.of().withPrefix("%").parseHex(run.group());
              return Matcher.quoteReplacement(new String(bytes, UTF_8));
            });
  }
}
