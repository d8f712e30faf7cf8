package org.spindrift.run;

import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Blocks;
import org.spindrift.experiment.GridLayers;
import org.spindrift.math.kernel.Vectors;

/** A gridded twin's errors by field and level, summed where the tiles live. */
final class LayerRows {
  private LayerRows() {}

  static void write(
      TableRecorder recorder,
      @Nullable Object[] key,
      GridLayers layers,
      Blocks<RunRows.StateRun> runs) {
    double[] sums =
        runs.reduce(
            (tile, run) -> {
              return Vectors.concat(
                  layers.sums(run.first(), run.forecast(), run.truth()),
                  layers.sums(run.first(), run.analysis(), run.truth()));
            },
            (earlier, later) -> Vectors.plus(earlier, 1, later));
    boolean hasLevels = layers.levels().length > 0;
    for (int row = 0; row < 2 * layers.count(); row++) {
      int at = GridLayers.SUMS * row;
      double count = sums[at];
      if (count > 0) {
        int level = row % layers.depth();
        String field = layers.fields().get(row % layers.count() / layers.depth());
        recorder
            .rows(ResultTables.LAYERS)
            .add(key)
            .put(SkillScorer.STAGES.get(row / layers.count()))
            .put(field.isEmpty() ? null : field)
            .put(hasLevels ? Integer.valueOf(level) : null)
            .put(hasLevels ? layers.levels()[level] : Double.NaN)
            .put(Long.valueOf((long) count))
            .put(sums[at + 1] / count)
            .put(Math.sqrt(sums[at + 2] / count))
            .put(Math.sqrt(sums[at + 3] / count));
      }
    }
  }
}
