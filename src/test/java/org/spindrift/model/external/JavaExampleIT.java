package org.spindrift.model.external;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.spindrift.Child;
import org.spindrift.Cli;
import org.spindrift.Duck;
import org.spindrift.spark.Cluster;

/** The Java example as a user meets it: copied elsewhere, and built against the installed jar. */
class JavaExampleIT {
  private static final String DEPENDENCY =
      "org.apache.maven.plugins:maven-dependency-plugin:3.11.0:";
  private static final Path SPINDRIFT = Child.inProject("target/spindrift.jar");

  @TempDir Path folder;

  @Test
  void itRunsThroughSparkSubmitFromItsJarFromJarsAndOnItsOwnSession() throws Exception {
    Path repository = repository();
    Path example = copy(Child.inProject("conf/models/java"), folder.resolve("example"));
    maven(
        folder,
        repository,
        "org.apache.maven.plugins:maven-install-plugin:3.1.4:install-file",
        "-Dfile=" + SPINDRIFT,
        "-DpomFile=" + Child.inProject("pom.xml"));
    Path jars = folder.resolve("classpath");
    maven(
        example,
        repository,
        "package",
        DEPENDENCY + "build-classpath",
        "-DincludeScope=provided",
        "-Dmdep.outputFile=" + jars);
    assertThat(jars)
        .content()
        .contains(repository.resolve("org/spindrift").toString())
        .doesNotContain("ejml", "picocli", "hipparchus", "jhdf", "commons-rng");

    // The cluster gets Spark alone, with the SQL that RunExperiment needs.
    Files.writeString(
        jars,
        Stream.of(Files.readString(jars).split(":"))
            .filter(jar -> !jar.contains("/org/spindrift/"))
            .collect(joining(":")));
    Path model = example.resolve("target/lorenz63.jar");
    Path file = example.resolve("lorenz63.conf");
    Path whole =
        Cli.write(
            example.resolve("short.conf"),
            "include \"lorenz63.conf\"\n" + String.join("\n", Examples.SHORT));
    Cluster cluster = Cluster.startBrief(folder, Map.of("CLUSTER_CLASSPATH", jars.toString()));
    try {
      cluster.submit(List.of(), whole, folder.resolve("jar"), List.of()).finish().succeeded();
      cluster
          .submit(
              List.of("--jars", model.toString()),
              file,
              folder.resolve("jars"),
              Cli.flags(Examples.shortWith("model.jar=null")))
          .finish()
          .succeeded();
      Cli own =
          Child.start(
                  folder,
                  cluster.environment(),
                  Child.inProject("submit/cluster"),
                  "submit",
                  "--conf",
                  "spark.serializer=org.apache.spark.serializer.KryoSerializer",
                  "--jars",
                  SPINDRIFT,
                  "--class",
                  "org.example.RunExperiment",
                  model,
                  whole,
                  folder.resolve("own"))
              .finish()
              .succeeded();
      assertThat(own.out()).contains("enkf", "rmse");
    } finally {
      cluster.stop();
    }
    Duck expected = Examples.builtIn(folder, Examples.SHORT);
    for (String result : List.of("jar", "jars", "own")) {
      Examples.assertSameScores(new Duck(folder.resolve(result)), expected);
    }
  }

  /**
   * A repository whose org/spindrift is its own. For other groups it links to Maven's cache, to
   * save downloads.
   */
  private Path repository() throws IOException {
    Path own = folder.resolve("repository");
    Path cache = Path.of(System.getProperty("localRepository", folder.resolve("none").toString()));
    Files.createDirectories(own.resolve("org/spindrift"));
    for (String level : List.of("", "org")) {
      for (String name :
          Objects.requireNonNullElse(cache.resolve(level).toFile().list(), new String[0])) {
        if (!Files.exists(own.resolve(level).resolve(name))) {
          Files.createSymbolicLink(
              own.resolve(level).resolve(name), cache.resolve(level).resolve(name));
        }
      }
    }
    return own;
  }

  private static Path copy(Path from, Path to) throws IOException {
    try (Stream<Path> all = Files.walk(from)) {
      for (Path each : all.filter(path -> !path.startsWith(from.resolve("target"))).toList()) {
        Files.copy(each, to.resolve(from.relativize(each)));
      }
    }
    return to;
  }

  private static void maven(Path where, Path repository, String... arguments) throws Exception {
    Cli built =
        Child.start(
                where,
                Map.of(),
                "mvn",
                "-B",
                "-q",
                "-Dmaven.repo.local=" + repository,
                List.of(arguments))
            .finish();
    assertThat(built.status()).as(built.out()).isZero();
  }
}
