package org.spindrift.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.scheduler.SparkListenerStageCompleted;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.spindrift.Cli;
import org.spindrift.api.Spindrift;

/** A distributed cycle runs the jobs and the stages that docs/sizing.md counts. */
class StagesTest {
  private static final AtomicInteger STAGES = new AtomicInteger();
  private static final AtomicInteger JOBS = new AtomicInteger();
  private static SparkSession spark;
  @TempDir Path folder;

  @BeforeAll
  static void startSpark() {
    spark = SparkSession.builder().config(SparkSetup.of("local[2]").conf()).getOrCreate();
    spark
        .sparkContext()
        .addSparkListener(
            new SparkListener() {
              @Override
              public void onStageCompleted(SparkListenerStageCompleted stage) {
                STAGES.incrementAndGet();
              }

              @Override
              public void onJobStart(SparkListenerJobStart job) {
                JOBS.incrementAndGet();
              }
            });
  }

  @AfterAll
  static void stopSpark() {
    spark.stop();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          40;    0.01; type = enkf, members = 1000; 2
          1100;  0.01; type = letkf, members = 4, localization.half-width = 1; 3
          1100;  5;    type = letkf, members = 4, localization.half-width = 1; 4
          20000; 0.01; type = letkf, members = 4, localization.half-width = 1; 4
          """)
  void onlyALongOrSlowTruthHasAStageOfItsOwn(
      int dimension, double interval, String method, int stages) throws TimeoutException {
    Path file =
        Cli.write(
            folder.resolve("e.conf"),
            """
            model { type = lorenz96, dimension = %d, dt = 0.01 }
            prior { mean = 1, variance = 1 }
            twin.interval = %s
            sensors.all.variance = 1
            methods.m { %s }
            output.states = none
            execution = distributed
            """
                .formatted(dimension, interval, method));
    assertThat(stages(file, 3) - stages(file, 2)).isEqualTo(stages);
  }

  /** Scoring shares the pass that the method needs anyway. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          type = particle, members = 1000; 1
          type = particle, members = 1000, proposal = auxiliary; 2
          type = block-particle; 1
          type = dac-smc, members = 10; 2
          type = free, members = 1000; 1
          type = enkf, members = 1000; 2
          type = etkf, adaptive-inflation = true; 2
          type = letkf, adaptive-inflation = true, localization.half-width = 2; 1
          """)
  void scoringTakesNoJobOfItsOwn(String method, int jobs) throws TimeoutException {
    Path file =
        Cli.write(
            folder.resolve("e.conf"),
            """
            model { type = lorenz96, dimension = 40, noise = 0.1 }
            prior { mean = 1, variance = 1 }
            sensors.all.variance = 1
            methods.m { %s }
            output.states = none
            execution = distributed
            """
                .formatted(method));
    JOBS.set(0);
    stages(file, 2);
    int few = JOBS.getAndSet(0);
    stages(file, 3);
    assertThat(JOBS.get() - few).isEqualTo(jobs);
  }

  private int stages(Path file, int cycles) throws TimeoutException {
    Spindrift.experiment(file.toString())
        .set("twin.cycles", Integer.toString(cycles))
        .run(spark, folder.resolve("out" + cycles).toString());
    spark.sparkContext().listenerBus().waitUntilEmpty();
    return STAGES.getAndSet(0);
  }
}
