package org.spindrift.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Exchange;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.blocks.Split;
import org.spindrift.blocks.Workspace;

class SparkBlocksTest {
  @TempDir static Path scratch;
  private static JavaSparkContext spark;

  @BeforeAll
  static void startSpark() {
    spark =
        new JavaSparkContext(
            SparkSetup.of("local[2]").conf().set("spark.local.dir", scratch.toString()));
  }

  @AfterAll
  static void stopSpark() {
    spark.stop();
  }

  /** Each block sends its text to itself and to the next. */
  private record Ring(int count, boolean isMostlyLocal)
      implements Exchange<String, String, String> {
    @Override
    public int[] destinations(int from) {
      return new int[] {from, (from + 1) % count};
    }

    @Override
    public IntFunction<String> open(int from, String block) {
      return to -> block;
    }

    @Override
    public String receive(int to, List<String> messages) {
      return Integer.toString(String.join("+", messages).hashCode());
    }
  }

  private static String work(Workspace workspace, int count, boolean isMostlyLocal) {
    try (workspace) {
      Blocks<String> blocks = workspace.create(count, i -> "b" + i).cache();
      return blocks
          .zip(blocks.exchange(new Ring(count, isMostlyLocal)), (i, a, b) -> a + b)
          .reduce((i, text) -> i + text, (a, b) -> "(" + a + " " + b + ")");
    }
  }

  @ParameterizedTest
  @CsvSource({"2, 5, true", "11, 1, true", "11, 3, true", "11, 7, false", "70, 37, true"})
  void mergesInTheSameOrderAsInMemory(int count, int partitions, boolean isMostlyLocal) {
    assertThat(work(new SparkWorkspace(spark.sc(), partitions), count, isMostlyLocal))
        .isEqualTo(work(MemoryWorkspace.SERIAL, count, isMostlyLocal));
  }

  @Test
  void onlyParcelsForAnotherPartitionAreShuffled() {
    Shuffle<String, String, String> shuffle =
        new Shuffle<>(new Ring(6, true), new Split(6, 2), new Split(6, 2));
    List<String> sent = new ArrayList<>();
    shuffle
        .send(0, List.of("a", "b", "c").iterator())
        .forEachRemaining(message -> sent.add(message._2().content() + message._2().to()));
    assertThat(sent).containsExactly("c3");
  }

  @Test
  void cachesAndShufflesStayBoundedAndLostCachesAreRecomputed() {
    Blocks<String> expected = MemoryWorkspace.SERIAL.create(4, i -> "b" + i);
    try (Workspace workspace = new SparkWorkspace(spark.sc(), 2)) {
      Blocks<String> blocks = workspace.create(4, i -> "b" + i);
      for (int cycle = 0; cycle < 12; cycle++) {
        blocks = blocks.exchange(new Ring(4, true)).cache();
        expected = expected.exchange(new Ring(4, true));
        assertThat(blocks.collect()).isEqualTo(expected.collect());
        assertThat(spark.getPersistentRDDs()).hasSize(1);
      }
      assertThat(shuffleFilesOnceRemoved()).isZero();
      spark.getPersistentRDDs().values().forEach(rdd -> rdd.unpersist(true));
      assertThat(blocks.collect()).isEqualTo(expected.collect());
    }
    assertThat(spark.getPersistentRDDs()).isEmpty();
    assertThat(shuffleFilesOnceRemoved()).isZero();
  }

  /** Spark removes them in the background. */
  private static long shuffleFilesOnceRemoved() {
    long count = shuffleFiles(scratch.toFile());
    for (int wait = 0; wait < 300 && count > 0; wait++) {
      java.util.concurrent.locks.LockSupport.parkNanos(100_000_000);
      count = shuffleFiles(scratch.toFile());
    }
    return count;
  }

  private static long shuffleFiles(File file) {
    File[] within = file.listFiles();
    return within == null
        ? (file.getName().startsWith("shuffle_") ? 1 : 0)
        : Stream.of(within).mapToLong(SparkBlocksTest::shuffleFiles).sum();
  }
}
