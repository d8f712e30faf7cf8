package org.spindrift.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.spindrift.Cli;
import org.spindrift.Duck;

class SpindriftTest {
  private static final String ENSEMBLES =
      """
      model { type = lorenz96, dimension = 1100, noise = 0.01 }
      prior { mean = 8, variance = 0.01 }
      twin.cycles = 2
      sensors.few { every = 100, variance = 1 }
      methods.a { type = particle, members = 400, resample-below = 1 }
      methods.b { type = letkf, members = 20, localization.half-width = 4 }
      sweep.execution = [tasks, distributed]
      """;

  @TempDir Path folder;

  @Test
  void aCallersSessionWithStrictKryoGivesTheSameBitsAndIsLeftAsItWas() {
    String file = Cli.write(folder.resolve("e.conf"), ENSEMBLES).toString();
    Duck expected = Cli.run(file, folder.resolve("cli"), "seed=5");
    String out = folder.resolve("my results").toString();
    SparkSession spark =
        SparkSession.builder()
            .master("local[2]")
            .config("spark.ui.enabled", "false")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.sql.warehouse.dir", folder.resolve("warehouse").toString())
            .config("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
            .config("spark.kryo.registrationRequired", "true")
            .getOrCreate();
    try {
      String settings = spark.sparkContext().getConf().toDebugString();
      Spindrift run = Spindrift.experiment(file).set("seed", "5");
      Results results = run.run(spark, out);

      new Duck(Path.of(out)).assertSameAs(expected);
      assertThat(results.tables()).contains("cycles", "summary");
      assertThat(results.table("summary")).isEqualTo("file:" + out + "/summary");
      assertThatThrownBy(() -> results.table("sumary")).hasMessageContaining("choose from");
      assertThatThrownBy(() -> run.run(spark, out))
          .isInstanceOfSatisfying(
              SpindriftException.class, e -> assertThat(e.isBadInput()).isTrue())
          .hasMessageContaining("already holds a run");
      assertThat(run.resume().run(spark, out).tables()).isEqualTo(results.tables());

      Spindrift coded = Spindrift.experiment("src/test/resources/faults/code-6999/case.conf");
      assertThat(coded.run(spark, folder.resolve("coded").toString()).warnings().get(0))
          .contains("d.csv:7", "-6999");
      assertThat(spark.sparkContext().isStopped()).isFalse();
      assertThat(spark.sparkContext().getConf().toDebugString()).isEqualTo(settings);
      assertThat(spark.sparkContext().getPersistentRDDs().size()).isZero();
      assertThat(spark.sparkContext().getJobTags().size()).isZero();
    } finally {
      spark.stop();
    }
  }
}
