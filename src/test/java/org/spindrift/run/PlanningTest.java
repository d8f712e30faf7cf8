package org.spindrift.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.spindrift.blocks.Engine;
import org.spindrift.experiment.ExperimentFile;
import org.spindrift.experiment.StudyReader;
import org.spindrift.io.files.Location;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.run.store.RunProgress;

class PlanningTest {
  private static final Engine.Capacity CLUSTER = new Engine.Capacity(100, 4, 8L << 30, true);

  private static Placement place(Engine.Capacity capacity, String... settings) {
    List<String> all =
        new ArrayList<>(
            List.of("sweep={}", "methods={}", "methods.p.type=particle", "twin.trajectories=1"));
    all.addAll(List.of(settings));
    return new Plan(
            StudyReader.read(ExperimentFile.read(Location.of("conf/lorenz63.conf"), all)), capacity)
        .jobs()
        .get(0)
        .placement();
  }

  @Test
  void autoDistributesOnlyAnEnsembleThatIsSlowOrTooLargeAndSaysWhy() {
    assertThat(place(CLUSTER, "methods.p.members=10000").isDistributed()).isFalse();
    assertThat(place(CLUSTER, "methods.p.members=3e7").reason())
        .contains("outweighs its Spark jobs");
    assertThat(place(CLUSTER, "methods.p.members=3e7").partitions()).isEqualTo(100);
    assertThat(place(CLUSTER, "methods.p.members=3e7", "twin.trajectories=500").isDistributed())
        .isFalse();
    assertThat(place(CLUSTER, "methods.p.members=1e9", "twin.trajectories=500").reason())
        .contains("does not fit");
    assertThat(place(Engine.Capacity.local(8), "methods.p.members=1e7").isDistributed()).isFalse();
  }

  private static RunBatch.Item item(int job, double seconds) {

    return new RunBatch.Item(job, 0, RunProgress.START, RunProgress.Saved.NONE, seconds / 10, 10);
  }

  @Test
  void veryUnequalRunsArePackedSoThatTheCoresFinishTogether() {
    Random random = new Random(1);
    double[] seconds = random.doubles(600, -4, 1).map(power -> Math.pow(10, power)).toArray();
    List<RunBatch> batches =
        RunBatch.pack(
            IntStream.range(0, 600).mapToObj(job -> item(job, seconds[job])).toList(),
            Engine.Capacity.local(8));
    PriorityQueue<Double> cores = new PriorityQueue<>(Collections.nCopies(8, 0.0));
    batches.forEach(
        batch ->
            cores.add(
                cores.remove()
                    + batch.items().stream().mapToDouble(item -> seconds[item.job()]).sum()));
    assertThat(Collections.max(cores)).isLessThan(1.02 * Vectors.sum(seconds) / 8);
    assertThat(batches.stream().flatMap(batch -> batch.items().stream()).map(RunBatch.Item::job))
        .hasSize(600)
        .doesNotHaveDuplicates();
  }

  @Test
  void aLoneRunGetsEveryCore() {
    assertThat(RunBatch.pack(List.of(item(0, 100)), Engine.Capacity.local(8)).get(0).threads())
        .isEqualTo(8);
  }

  private static boolean needsSpark(String file, Engine.Capacity capacity, String... settings) {
    return new Plan(
            StudyReader.read(ExperimentFile.read(Location.of("conf/" + file), List.of(settings))),
            capacity)
        .needsSpark();
  }

  @Test
  void autoDoesWithoutEmbeddedSparkOnlyForALoneRunOrAShortStudy() {
    Engine.Capacity laptop = Engine.Capacity.local(2);
    assertThat(needsSpark("nile.conf", laptop)).isFalse();
    assertThat(needsSpark("nile.conf", laptop, "sweep.seed=[1, 2, 3]")).isFalse();
    assertThat(
            needsSpark(
                "lorenz96-large.conf",
                laptop,
                "model.dimension=20000",
                "twin.cycles=1000",
                "execution=auto"))
        .isFalse();
    assertThat(needsSpark("lorenz63.conf", laptop)).isTrue();
    assertThat(needsSpark("nile-learn.conf", laptop)).isTrue();
    assertThat(needsSpark("nile.conf", laptop, "execution=tasks")).isTrue();
    assertThat(needsSpark("nile.conf", CLUSTER)).isTrue();
  }
}
