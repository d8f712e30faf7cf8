package org.spindrift.compare;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.spindrift.Duck;

/**
 * Runs experiments with this checkout and another, and says where their results differ.
 * submit/compare starts it in this checkout's root, and documents its arguments.
 */
public final class Comparison {
  private static final Path HERE = Path.of("").toAbsolutePath();
  private static final Path DATA = path("COMPARE_DATA", "../shared/data");
  private static final Path OURS = path("COMPARE_OURS", "target/compare/ours");
  private static final Path THEIRS = path("COMPARE_THEIRS", "target/compare/theirs");
  private static final Path BUILT = HERE.resolve("target/compare/models");

  private enum Outcome {
    SAME,
    DIFFERENT,
    FAILED,
    SKIPPED
  }

  private Comparison() {}

  private static Path path(String variable, String otherwise) {
    return HERE.resolve(System.getenv().getOrDefault(variable, otherwise)).normalize();
  }

  /** Takes the other checkout, "full" or "cut", and the files or names of cases, if not all. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    Path other = Path.of(arguments[0]);
    List<Case> cases =
        choose(
            Case.shipped(arguments[1].equals("full")),
            List.of(arguments).subList(2, arguments.length));
    Map<Outcome, List<String>> outcomes = new TreeMap<>();
    for (Case each : cases) {
      System.out.println("== " + each.name());
      outcomes.computeIfAbsent(compare(each, other), unused -> new ArrayList<>()).add(each.name());
    }
    System.out.println();
    outcomes.forEach(
        (outcome, names) ->
            System.out.printf(
                "%s (%d): %s%n",
                outcome.name().toLowerCase(Locale.ROOT), names.size(), String.join(" ", names)));
    System.exit(
        outcomes.containsKey(Outcome.DIFFERENT) || outcomes.containsKey(Outcome.FAILED) ? 1 : 0);
  }

  private static List<Case> choose(List<Case> shipped, List<String> wanted) {
    List<Case> chosen = new ArrayList<>();
    for (String word : wanted) {
      Path file = HERE.resolve(word).normalize();
      List<Case> matches =
          shipped.stream()
              .filter(each -> each.name().equals(word) || HERE.resolve(each.file()).equals(file))
              .toList();
      if (matches.isEmpty() && !Files.isRegularFile(file)) {
        System.err.println("spindrift: " + word + " is neither a file nor a case of compare.conf");
        System.exit(2);
      }
      chosen.addAll(matches.isEmpty() ? List.of(Case.of(file)) : matches);
    }
    return wanted.isEmpty() ? shipped : chosen;
  }

  private static Outcome compare(Case experiment, Path other)
      throws IOException, InterruptedException {
    Optional<String> lack = whatIsLacking(experiment, other);
    if (lack.isPresent()) {
      System.out.println("  skipped: there is no " + lack.get());
      return Outcome.SKIPPED;
    }
    if (experiment.mentions("$BUILT") && !buildModel(experiment)) {
      return Outcome.FAILED;
    }
    Path theirs = THEIRS.resolve(experiment.name());
    Path ours = OURS.resolve(experiment.name());
    // Written after a complete run, so that only a result of the same case is reused.
    Path stamp = Path.of(theirs + ".case");
    String description =
        other + "\n" + Files.readString(other.resolve(experiment.file())) + experiment.overrides();
    if (!Files.exists(stamp) || !Files.readString(stamp).equals(description)) {
      Files.deleteIfExists(stamp);
      if (!run(List.of(other.resolve("submit/spindrift").toString()), other, experiment, theirs)) {
        return Outcome.FAILED;
      }
      Files.writeString(stamp, description);
    }
    String command = System.getenv().getOrDefault("COMPARE_COMMAND", "submit/spindrift");
    if (!run(List.of(command.strip().split(" +")), HERE, experiment, ours)) {
      return Outcome.FAILED;
    }
    return report(new Duck(ours), new Duck(theirs)) ? Outcome.SAME : Outcome.DIFFERENT;
  }

  private static Optional<String> whatIsLacking(Case experiment, Path other) {
    if (!Files.exists(other.resolve(experiment.file()))) {
      return Optional.of(other.resolve(experiment.file()).toString());
    }
    if (experiment.mentions("$DATA") && !Files.isDirectory(DATA)) {
      return Optional.of(DATA.toString());
    }
    return experiment.programs().stream().filter(program -> !isOnPath(program)).findFirst();
  }

  private static boolean isOnPath(String program) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator))
        .anyMatch(folder -> Files.isExecutable(Path.of(folder, program)));
  }

  /** Compiles this checkout's Fortran or Java example for both sides, outside their sources. */
  private static boolean buildModel(Case experiment) throws IOException, InterruptedException {
    Files.createDirectories(BUILT);
    Path example = experiment.file().getParent();
    if (example.endsWith("fortran")) {
      return execute(
          List.of("gfortran", "-O2", "-o", BUILT + "/lorenz63", example + "/lorenz63.f90"),
          BUILT.resolve("gfortran.log"));
    }
    return tool(
            "javac",
            "-proc:none",
            "--release",
            "17",
            "-d",
            BUILT + "/classes",
            "-cp",
            System.getProperty("java.class.path"),
            example + "/src/main/java/org/example/Lorenz63.java")
        && tool("jar", "cf", BUILT + "/lorenz63.jar", "-C", BUILT + "/classes", ".");
  }

  private static boolean tool(String name, String... arguments) {
    return ToolProvider.findFirst(name).orElseThrow().run(System.out, System.out, arguments) == 0;
  }

  /** Each checkout runs its own copy of a shipped file. */
  private static boolean run(List<String> launcher, Path checkout, Case experiment, Path out)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(launcher);
    command.addAll(
        List.of(
            "run",
            checkout.resolve(experiment.file()).toString(),
            "--out",
            out.toString(),
            "--overwrite"));
    for (String override : experiment.overrides()) {
      command.add(
          "--set="
              + override.replace("$DATA", DATA.toString()).replace("$BUILT", BUILT.toString()));
    }
    Files.createDirectories(out.getParent());
    return execute(command, Path.of(out + ".log"));
  }

  private static boolean execute(List<String> command, Path log)
      throws IOException, InterruptedException {
    int status =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start()
            .waitFor();
    if (status != 0) {
      List<String> lines = Files.readAllLines(log);
      System.out.printf(
          "  FAILED with status %d; see %s%n  %s%n",
          status, log, lines.isEmpty() ? "" : lines.get(lines.size() - 1));
    }
    return status == 0;
  }

  /** Prints a verdict on each method's part of each table, and returns whether all are the same. */
  private static boolean report(Duck ours, Duck theirs) throws IOException {
    Map<String, List<String>> same = new TreeMap<>();
    List<String> different = new ArrayList<>();
    Set<String> ourTables = ours.manifest().getObject("tables").keySet();
    Set<String> theirTables = theirs.manifest().getObject("tables").keySet();
    for (String table : union(ourTables, theirTables)) {
      if (!ourTables.contains(table) || !theirTables.contains(table)) {
        different.add(table + ": only " + (ourTables.contains(table) ? "here" : "there"));
        continue;
      }
      new TableComparison(ours, theirs, table)
          .differences()
          .forEach(
              (method, difference) ->
                  difference.ifPresentOrElse(
                      how -> different.add(method + ", " + table + ": " + how),
                      () -> same.computeIfAbsent(method, unused -> new ArrayList<>()).add(table)));
    }
    for (String map : union(maps(ours), maps(theirs))) {
      Path our = ours.folder().resolve(map);
      Path their = theirs.folder().resolve(map);
      if (Files.exists(our) && Files.exists(their) && Files.mismatch(our, their) < 0) {
        same.computeIfAbsent(TableComparison.NO_METHOD, unused -> new ArrayList<>()).add(map);
      } else {
        different.add(map);
      }
    }
    same.forEach(
        (method, tables) ->
            System.out.println("  same bits  " + method + ": " + String.join(" ", tables)));
    different.stream().sorted().forEach(line -> System.out.println("  DIFFERS    " + line));
    return different.isEmpty();
  }

  private static Set<String> maps(Duck result) throws IOException {
    try (Stream<Path> files = Files.walk(result.folder(), 2)) {
      return Set.copyOf(
          files
              .map(file -> result.folder().relativize(file).toString())
              .filter(name -> name.endsWith(".nc"))
              .toList());
    }
  }

  private static Set<String> union(Set<String> some, Set<String> others) {
    Set<String> all = new TreeSet<>(some);
    all.addAll(others);
    return all;
  }
}
