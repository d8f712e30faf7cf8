package org.spindrift.method;

import java.nio.file.Path;
import java.util.List;
import org.spindrift.Cli;
import org.spindrift.Duck;

/** An experiment with its one table, y.csv, run as a user would. */
record CaseFolder(Cli cli, Duck result) {
  static CaseFolder run(Path folder, String text, String table, String... settings) {
    Cli.write(folder.resolve("y.csv"), table);
    Path file = Cli.write(folder.resolve("e.conf"), text);
    Path out = folder.resolve("out");
    return new CaseFolder(Cli.of("run", file, "--out", out, Cli.flags(settings)), new Duck(out));
  }

  Duck tables() {
    cli.succeeded();
    return result;
  }

  /** The warnings about one method. */
  List<String> warnings(String method) {
    return cli.out().lines().filter(line -> line.startsWith("Warning: " + method + " ")).toList();
  }

  /** The mean and the variance of the first component. */
  double[] moments(String method, String stage, double time) {
    String query =
        "select mean, coalesce(variance, 'nan') from {states} where component = 0 and method = '%s'"
            + " and stage = '%s' and time = %s";
    return tables().numbers(query.formatted(method, stage, time));
  }
}
