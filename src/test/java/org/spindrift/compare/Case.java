package org.spindrift.compare;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigUtil;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * An experiment file and the overrides that both checkouts run it with; see compare.conf.
 *
 * @param file relative to a checkout, or absolute for a file of the user's own
 * @param programs what must be on the PATH
 */
record Case(String name, Path file, List<String> overrides, List<String> programs) {
  private static final Path CONF = Path.of("conf");

  /** Every file under conf/, and the further cases of compare.conf. */
  static List<Case> shipped(boolean full) throws IOException {
    Config table =
        ConfigFactory.parseFile(Path.of("src/test/resources/compare.conf").toFile()).resolve();
    Set<String> names = new TreeSet<>(table.root().keySet());
    try (Stream<Path> files = Files.walk(CONF)) {
      files
          .filter(file -> file.toString().endsWith(".conf"))
          .forEach(file -> names.add(withoutExtension(CONF.relativize(file))));
    }
    return names.stream().map(name -> read(table, name, full)).toList();
  }

  /** A file outside conf/, which runs as it stands. */
  static Case of(Path file) {
    return new Case(withoutExtension(file.getRoot().relativize(file)), file, List.of(), List.of());
  }

  private static Case read(Config table, String name, boolean full) {
    String key = ConfigUtil.quoteString(name);
    Config entry = table.hasPath(key) ? table.getConfig(key) : ConfigFactory.empty();
    List<String> overrides = new ArrayList<>();
    for (String list : full ? List.of("set") : List.of("set", "cut")) {
      if (entry.hasPath(list)) {
        overrides.addAll(entry.getStringList(list));
      }
    }
    return new Case(
        name,
        CONF.resolve(entry.hasPath("file") ? entry.getString("file") : name + ".conf"),
        overrides,
        entry.hasPath("needs") ? List.of(entry.getString("needs")) : List.of());
  }

  private static String withoutExtension(Path file) {
    return file.toString().replaceFirst("\\.conf$", "");
  }

  boolean mentions(String text) {
    return overrides.stream().anyMatch(override -> override.contains(text));
  }
}
