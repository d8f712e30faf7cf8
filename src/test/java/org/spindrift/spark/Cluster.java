package org.spindrift.spark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.spindrift.Child;
import org.spindrift.Cli;
import org.spindrift.JvmOptions;

/**
 * A master and two workers on loopback, started by submit/cluster, and the files to try on them.
 */
public record Cluster(Path folder, Map<String, String> environment, String url) {
  /**
   * A particle filter and a tiled filter, both distributed, with a checkpoint every other cycle.
   */
  static final String ENSEMBLES =
      """
      model { type = lorenz96, dimension = 1100, noise = 0.01 }
      prior { mean = 8, variance = 0.01, spin-up = 2 }
      twin.cycles = 8
      sensors.few { every = 100, variance = 1 }
      methods.a { type = particle, members = 400, resample-below = 1 }
      methods.b { type = letkf, members = 70, localization.half-width = 4 }
      checkpoint.cycles = 2
      execution = distributed
      """;

  /** Both noise settings' bounds are too heavy for the driver, so they too are reduced on Spark. */
  static final List<String> STUDY =
      Cli.flags("twin={trajectories=40, cycles=200}", "sensors.all.variance=1");

  static final Path STUDY_FILE = Child.inProject("conf/lorenz63-sde.conf");

  /** For JVMs that live some seconds, and spend those loading Spark. */
  public static Cluster startBrief(Path folder, Map<String, String> settings)
      throws IOException, InterruptedException {
    Map<String, String> all = new HashMap<>(settings);
    all.put(
        "JAVA_TOOL_OPTIONS",
        "-XX:+IgnoreUnrecognizedVMOptions -XX:+UseSerialGC -XX:+UseTransparentHugePages -XX:+UnlockDiagnosticVMOptions -XX:+DisplayVMOutputToStderr '%s'"
            .formatted(JvmOptions.DIRECTIVES));
    return start(folder, all);
  }

  public static Cluster start(Path folder, Map<String, String> settings)
      throws IOException, InterruptedException {
    Map<String, String> environment = new HashMap<>(settings);
    environment.put("CLUSTER_DIR", folder.resolve("cluster").toString());
    environment.putIfAbsent("CLUSTER_MEMORY", "1g");
    Cli started =
        Child.start(folder, environment, Child.inProject("submit/cluster"), "start")
            .finish()
            .succeeded();
    return new Cluster(folder, environment, started.out().strip());
  }

  public Child submit(List<String> sparkOptions, Object file, Object out, List<String> flags)
      throws IOException {
    return Child.start(
        folder,
        environment,
        Child.inProject("submit/cluster"),
        "submit",
        sparkOptions,
        Child.inProject("target/spindrift.jar"),
        "run",
        file,
        "--out",
        out,
        flags);
  }

  /** The executors of this cluster's own workers. */
  public List<ProcessHandle> executors() throws IOException {
    List<ProcessHandle> executors = new ArrayList<>();
    for (String host : List.of("127.0.0.1", "localhost")) {
      long worker =
          Long.parseLong(
              Files.readString(folder.resolve("cluster/worker-" + host + ".pid")).strip());
      ProcessHandle.of(worker).orElseThrow().children().forEach(executors::add);
    }
    return executors;
  }

  public void stop() throws IOException, InterruptedException {
    Child.start(folder, environment, Child.inProject("submit/cluster"), "stop")
        .finish()
        .succeeded();
  }
}
