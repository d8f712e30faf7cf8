package org.spindrift.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.spindrift.Child;
import org.spindrift.Cli;
import org.spindrift.Duck;

class OlderSparkIT {
  /** Formulas, smoothers and searches, all of which must travel to the executors. */
  private static final String LEARNING =
      """
      model { type = formula, states = [x, y], parameters.a = 0.7, noise = 1 }
      model.next { x = "a * x + 0.2 * y", y = "0.5 * y + sin(x)" }
      prior { mean = 0, variance = 1 }
      twin { trajectories = 2, cycles = 30 }
      sensors.all.variance = 1
      reference = ekf
      methods {
        ekf { type = ekf, smooth = true }
        var { type = 4dvar, window = 3, climatology = 0.5 }
        nested { type = nested-smc, inner = 10, smooth = true }
        dac { type = dac-smc, members = 20 }
        learner { type = particle, members = 40000, estimate { parameters = [model.parameters.a], iterations = 1 } }
      }
      """;

  /** Their readers use this Spark's Commons Compress, Jackson, LZ4 and zstd. */
  private static final List<String> FORMATS = List.of("tables", "grids");

  @TempDir Path folder;

  private static Path formats(String name) {
    return Child.inProject("src/test/resources/formats/" + name + ".conf");
  }

  @Test
  void theSameJarRunsAStudyAndDistributedFiltersOnSpark35WithScala212() throws Exception {
    Path jars = folder.resolve("classpath");
    Path pom = Files.copy(Path.of("src/test/resources/spark-3.5.xml"), folder.resolve("pom.xml"));
    Cli resolved =
        Child.start(
                folder,
                Map.of(),
                "mvn",
                "-B",
                "-q",
                "-f",
                pom,
                "org.apache.maven.plugins:maven-dependency-plugin:3.11.0:build-classpath",
                "-Dmdep.outputFile=" + jars)
            .finish();
    assertThat(resolved.status()).as(resolved.out()).isZero();
    assertThat(jars).content().contains("spark-core_2.12-3.5", "parquet-hadoop-1.13");
    Path file =
        Cli.write(
            folder.resolve("e.conf"),
            Cluster.ENSEMBLES + "twin.cycles = 3\nsweep.execution = [tasks, distributed]");
    Path learning = Cli.write(folder.resolve("learning.conf"), LEARNING);
    Cluster cluster = Cluster.startBrief(folder, Map.of("CLUSTER_CLASSPATH", jars.toString()));
    try {
      cluster.submit(List.of(), file, folder.resolve("filters"), List.of()).finish().succeeded();
      cluster
          .submit(List.of(), Cluster.STUDY_FILE, folder.resolve("study"), Cluster.STUDY)
          .finish()
          .succeeded();
      cluster.submit(List.of(), learning, folder.resolve("learnt"), List.of()).finish().succeeded();
      for (String name : FORMATS) {
        cluster
            .submit(List.of(), formats(name), folder.resolve(name), List.of())
            .finish()
            .succeeded();
      }
    } finally {
      cluster.stop();
    }
    for (String name : FORMATS) {
      new Duck(folder.resolve(name))
          .assertSameAs(Cli.run(formats(name), folder.resolve(name + "-4")));
    }
    new Duck(folder.resolve("learnt")).assertSameAs(Cli.run(learning, folder.resolve("learnt-4")));
    new Duck(folder.resolve("filters")).assertSameAs(Cli.run(file, folder.resolve("filters-4")));
    new Duck(folder.resolve("study"))
        .assertSameAs(
            Cli.run(
                Cluster.STUDY_FILE,
                folder.resolve("study-4"),
                Cluster.STUDY.toArray(String[]::new)));
  }
}
