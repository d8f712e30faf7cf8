package org.spindrift.run.tables;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Blocks;
import org.spindrift.geometry.GridGeometry;
import org.spindrift.geometry.GridLayout;
import org.spindrift.geometry.Levels;
import org.spindrift.io.parquet.TableWriter;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.observation.placed.PlacedFit;
import org.spindrift.observation.placed.PlacedSource;
import org.spindrift.observation.placed.ValueStatus;
import org.spindrift.run.cycle.CycleData;
import org.spindrift.run.cycle.CycleResult;
import org.spindrift.run.store.ScoreSums;
import org.spindrift.run.store.ScoreSums.Sum;
import org.spindrift.run.tables.ResultTables.Table;

/** Has one run's tables of values with places written, and keeps their sums until a cycle ends. */
final class PlacedScorer {
  /** So many fits are not held in memory at once, though that takes many files. */
  private static final int MANY_ROWS = 1 << 20;

  private final RunRows rows;
  private final PlacedSource source;
  private final @Nullable GridLayout grid;

  /** Of this cycle's times so far. */
  private double[] sums = {};

  private int times;

  PlacedScorer(RunRows rows, PlacedSource source) {
    this.rows = rows;
    this.source = source;
    grid = source.geometry() instanceof GridGeometry geometry ? geometry.layout() : null;
  }

  private PlacedRows writer(CycleData data) {
    Levels levels = grid == null ? Levels.NONE : grid.levels();
    return new PlacedRows(
        rows.key(data), rows.experiment().sensors(), rows.setup().ignored(), levels);
  }

  void fitted(CycleData data, Blocks<PlacedFit> fits) {
    int[] order = {rows.job(), data.trajectory(), data.cycle(), times++};
    boolean isLarge = source.largestBatch() >= MANY_ROWS;
    double[] more = rows.recorder().writeAndSum(fits, isLarge, writer(data), order);
    sums = Vectors.plus(Arrays.copyOf(sums, more.length), 1, more);
  }

  /** Ends a cycle, and adds to the run's scores. One that diverges counts for nothing. */
  void analysed(CycleData data, CycleResult result, SkillScorer skill, ScoreSums scores) {
    PlacedRows writer = writer(data);
    int sensors = times == 0 ? 0 : writer.sensors().size();
    skill.add(Arrays.copyOf(sums, SkillScorer.offset(sensors, 0)));
    for (int sensor = 0; sensor < sensors; sensor++) {
      scores.add(
          Sum.REJECTED, sums[writer.offset(sensor, -1) + FitSums.index(ValueStatus.REJECTED)]);
      writeFits(writer, sensor);
    }
    sums = new double[0];
    times = 0;
    if (grid != null && result.analysis() != null) {
      writeIncrements(data, result, grid);
    }
  }

  private void writeFits(PlacedRows writer, int sensor) {
    double[] depths = writer.levels().depths();
    for (int level = -1; level < writer.levels().values().length; level++) {
      if (!FitSums.isEmpty(sums, writer.offset(sensor, level))) {
        TableWriter fits = rows.recorder().rows(Table.FITS).add(writer.key());
        fits.put(writer.sensors().get(sensor).name());
        fits.add(level < 0 ? null : level, level < 0 ? null : depths[level]);
        FitSums.write(fits, sums, writer.offset(sensor, level));
      }
    }
  }

  private void writeIncrements(CycleData data, CycleResult result, GridLayout layout) {
    Blocks<IncrementRows.Tile> tiles =
        result
            .diagnostics()
            .forecast()
            .zip(
                result.estimate().marginals(),
                (i, before, after) -> new IncrementRows.Tile(before, after.moments()));

    IncrementRows writer = new IncrementRows(rows.key(data), layout);
    rows.recorder().writeAndSum(tiles, false, writer, rows.job(), data.trajectory(), data.cycle());
  }
}
