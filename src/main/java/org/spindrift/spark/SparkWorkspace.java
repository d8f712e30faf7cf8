package org.spindrift.spark;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.spark.ContextCleaner;
import org.apache.spark.MapOutputTrackerMaster;
import org.apache.spark.SparkContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Split;
import org.spindrift.blocks.Workspace;

/** Keeps blocks in RDDs, with consecutive blocks in each partition. */
final class SparkWorkspace implements Workspace {
  private final SparkContext spark;
  private final int partitions;
  private final Set<RDD<?>> cached = new HashSet<>();
  private final List<Integer> shuffles = new ArrayList<>();
  private @Nullable List<Runnable> deferred;

  SparkWorkspace(SparkContext spark, int partitions) {
    this.spark = spark;
    this.partitions = partitions;
  }

  Split layout(int blocks) {
    return new Split(blocks, Math.min(blocks, partitions));
  }

  @Override
  public <T> Blocks<T> create(int count, Source<T> source) {
    return this.<Integer>load(count, (from, to) -> IntStream.range(from, to).boxed().toList())
        .map((index, same) -> source.make(index));
  }

  @Override
  public <T> Blocks<T> load(int count, RangeSource<T> source) {
    Split layout = layout(count);
    RDD<Integer> seeds = new ListRdd<>(spark, Collections.nCopies(layout.count(), 0));
    Rdds.PartitionFunction<Integer, Iterator<T>> read =
        (part, seed) -> source.make(layout.start(part), layout.start(part + 1)).iterator();
    return SparkBlocks.of(this, layout, new MappedRdd<>(seeds, read), CachedLineage.NONE);
  }

  /** Caches an RDD, and returns the action that frees it. */
  Runnable cache(RDD<?> rdd) {
    cached.add(rdd.persist(StorageLevel.MEMORY_AND_DISK()));
    return deferrable(
        () -> {
          if (cached.remove(rdd)) {
            rdd.unpersist(false);
          }
        });
  }

  private Runnable deferrable(Runnable release) {
    return () -> {
      if (deferred == null) {
        release.run();
      } else {
        deferred.add(release);
      }
    };
  }

  @Override
  public void retainingCaches(Runnable work) {
    List<Runnable> releases = new ArrayList<>();
    deferred = releases;
    try {
      work.run();
    } finally {
      deferred = null;
    }
    releases.forEach(Runnable::run);
  }

  /** Returns the action that removes a shuffled RDD's files. */
  Runnable track(RDD<?> shuffled) {
    int id = Rdds.shuffleId(shuffled);
    shuffles.add(id);
    return deferrable(() -> removeShuffle(id));
  }

  /** Left to itself, Spark removes a shuffle only when the driver next collects its garbage. */
  private void removeShuffle(int id) {
    scala.Option<ContextCleaner> cleaner = spark.cleaner();
    if (cleaner.isDefined()) {
      cleaner.get().doCleanupShuffle(id, false);
    }
  }

  @Override
  public void close() {
    if (!spark.isStopped()) {
      cached.forEach(rdd -> rdd.unpersist(false));
      shuffles.forEach(this::dropShuffle);
    }
  }

  /** Later jobs register a removed shuffle anew, but write its files only after a loss. */
  private void dropShuffle(int id) {
    MapOutputTrackerMaster tracker = (MapOutputTrackerMaster) spark.env().mapOutputTracker();
    if (tracker.getNumAvailableOutputs(id) > 0) {
      removeShuffle(id);
    } else {
      tracker.unregisterShuffle(id);
    }
  }
}
