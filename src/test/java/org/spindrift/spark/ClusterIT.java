package org.spindrift.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.Child;
import org.spindrift.Cli;
import org.spindrift.Duck;
import org.spindrift.FaultyFileSystem;

/** The packaged jar on a real master with two executor JVMs, against the same runs in memory. */
class ClusterIT {
  @TempDir static Path home;
  private static Cluster cluster;
  private static Path ensembles;
  private static Duck inMemory;

  @TempDir Path folder;

  @BeforeAll
  static void startTheCluster() throws Exception {
    ensembles = Cli.write(home.resolve("ensembles.conf"), Cluster.ENSEMBLES);
    inMemory = Cli.run(ensembles, home.resolve("memory"), "execution=tasks", "checkpoint=null");
    cluster = Cluster.startBrief(home, Map.of());
  }

  @AfterAll
  static void stopTheCluster() throws Exception {
    cluster.stop();
  }

  private BooleanSupplier hasReceipts(int count) {
    return () ->
        folder.resolve("out/_checkpoint/1/ledger/%012d".formatted(count)).toFile().exists();
  }

  @Test
  void anExecutorKilledMidRunChangesNoBit() throws Exception {
    Child run = cluster.submit(List.of(), ensembles, folder.resolve("out"), List.of());
    for (int receipts : new int[] {2, 7}) {
      run.await(hasReceipts(receipts));
      List<ProcessHandle> executors = cluster.executors();
      assertThat(executors).hasSize(2);
      assertThat(executors.get(receipts % 2).destroyForcibly()).isTrue();
    }
    assertThat(run.finish().succeeded().err())
        .contains("distributed over 2 partitions")
        .doesNotContain("DAGScheduler");
    new Duck(folder.resolve("out")).assertSameAs(inMemory);
  }

  @Test
  void aDriverKilledWithoutWarningIsResumedToTheSameBits() throws Exception {
    Path out = folder.resolve("out");
    Child first = cluster.submit(List.of(), ensembles, out, List.of());
    first.await(hasReceipts(1));
    Cli.of("run", ensembles, "--out", out, "--resume").refused("in use by another run");
    first.await(hasReceipts(3));
    first.process().destroyForcibly().waitFor();
    assertThat(new Duck(out).manifest().getString("status")).isEqualTo("running");
    // The second driver is the launcher's own Spark, with other partitions.
    Child.start(
            folder,
            Map.of(),
            Child.inProject("submit/spindrift"),
            "run",
            ensembles,
            "--out",
            out,
            "--master",
            cluster.url(),
            Cli.flags("--resume", "partitions=3"))
        .finish()
        .succeeded();
    new Duck(out).assertSameAs(inMemory);
  }

  @ParameterizedTest
  @ValueSource(strings = {"fail", "straggle"})
  void failedAndSpeculativeAttemptsLeaveTheSameBitsAndNoDuplicateRows(String fault)
      throws Exception {
    Cli.write(folder.resolve("fault"), fault);
    List<String> options =
        Stream.of(
                "spark.jars=" + faultyJar(),
                "spark.hadoop.fs.faulty.impl=" + FaultyFileSystem.class.getName(),
                "spark.speculation=" + fault.equals("straggle"),
                "spark.speculation.quantile=0.5",
                "spark.speculation.efficiency.enabled=false",
                "spark.speculation.task.duration.threshold=1s",
                "spark.locality.wait=0")
            .flatMap(option -> Stream.of("--conf", option))
            .toList();
    String[] both = {"twin={cycles=4, trajectories=1}", "sweep.execution=[tasks, distributed]"};
    cluster
        .submit(options, ensembles, "faulty://" + folder.resolve("out"), Cli.flags(both))
        .finish()
        .succeeded();
    assertThat(folder.toFile().list())
        .contains("retried-cycles", "retried-states", "retried-blocks");
    new Duck(folder.resolve("out")).assertSameAs(Cli.run(ensembles, folder.resolve("clean"), both));
  }

  @Test
  void aLongTruthOnTheExecutorsChangesNoBit() throws Exception {
    List<String> longer =
        Cli.flags(
            "model.dimension=33000",
            "twin.cycles=3",
            "methods={}",
            "methods.b={type=letkf, members=4, localization.half-width=4}");
    cluster.submit(List.of(), ensembles, folder.resolve("out"), longer).finish().succeeded();
    Path tasks = folder.resolve("tasks");
    Cli.of("run", ensembles, "--out", tasks, longer, Cli.flags("execution=tasks")).succeeded();
    new Duck(folder.resolve("out")).assertSameAs(new Duck(tasks));
  }

  private Path faultyJar() throws IOException {
    Path jar = folder.resolve("faulty.jar");
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
      for (String name :
          List.of(
              "org/spindrift/FaultyFileSystem.class", "org/spindrift/FaultyFileSystem$1.class")) {
        out.putNextEntry(new JarEntry(name));
        Files.copy(Path.of("target/test-classes", name), out);
      }
    }
    return jar;
  }

  @Test
  void aStudyRunsWithItsDriverOnAWorker() throws Exception {
    List<String> options =
        List.of(
            "--deploy-mode",
            "cluster",
            "--driver-memory",
            "1g",
            "--conf",
            "spark.cores.max=1",
            "--conf",
            "spark.master.rest.enabled=false",
            "--conf",
            "spark.standalone.submit.waitAppCompletion=true");
    cluster
        .submit(options, Cluster.STUDY_FILE, folder.resolve("out"), Cluster.STUDY)
        .finish()
        .succeeded();
    new Duck(folder.resolve("out"))
        .assertSameAs(
            Cli.run(
                Cluster.STUDY_FILE, folder.resolve("local"), Cluster.STUDY.toArray(String[]::new)));
  }

  /**
   * Embedded Spark serialises no task's input or result, so only a cluster shows that they can be.
   */
  @Test
  void keysAreLearntInTasksToTheSameBits() throws Exception {
    Path file =
        Cli.write(
            folder.resolve("learn.conf"),
            """
            model { type = linear, noise = 1 }
            prior { mean = 0, variance = 1 }
            twin { trajectories = 32, cycles = 900 }
            sensors.s.variance = 1
            methods.em { type = kalman, estimate { parameters = ["model.noise"], by = em, iterations = 2 } }
            methods.direct = ${methods.em} { estimate.by = likelihood }
            output.states = none
            """);
    cluster.submit(List.of(), file, folder.resolve("out"), List.of()).finish().succeeded();
    new Duck(folder.resolve("out")).assertSameAs(Cli.run(file, folder.resolve("local")));
  }

  @Test
  void aRunReadsFromAndWritesToHdfsAndResumesThere() throws Exception {
    try (MiniDFSCluster hdfs =
        new MiniDFSCluster.Builder(new Configuration(), folder.resolve("hdfs").toFile()).build()) {
      FileSystem files = hdfs.getFileSystem();
      String base = "hdfs://127.0.0.1:" + hdfs.getNameNodePort();
      List<String> rows = Files.readAllLines(Path.of("data-samples/nile.csv"));
      List<String> flags =
          Cli.flags("--resume", "methods.p={type=particle, members=600}", "execution=distributed");
      put(files, "/conf/nile.conf", Files.readString(Path.of("conf/nile.conf")));
      put(files, "/data-samples/nile.csv", String.join("\n", rows.subList(0, 5)));
      Cli.of("run", base + "/conf/nile.conf", "--out", base + "/out", flags).succeeded();
      put(files, "/data-samples/nile.csv", String.join("\n", rows.subList(0, 9)));
      cluster
          .submit(List.of(), base + "/conf/nile.conf", base + "/out", flags)
          .finish()
          .succeeded();
      assertThat(Cli.of("show", base + "/out").succeeded().out()).contains("kalman");
      files.copyToLocalFile(
          false,
          new org.apache.hadoop.fs.Path("/out"),
          new org.apache.hadoop.fs.Path(folder.resolve("copy").toUri()),
          true);
      Path local = Files.write(folder.resolve("nile.csv"), rows.subList(0, 9));
      new Duck(folder.resolve("copy"))
          .assertSameAs(
              Cli.run(
                  "conf/nile.conf",
                  folder.resolve("local"),
                  flags.get(1),
                  "sensors.gauge.file=" + local));
    }
  }

  private static void put(FileSystem files, String name, String text) throws IOException {
    try (OutputStream out = files.create(new org.apache.hadoop.fs.Path(name))) {
      out.write(text.getBytes(UTF_8));
    }
  }
}
