package org.spindrift.run.tables;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;
import org.spindrift.geometry.GridLayout;
import org.spindrift.geometry.Mesh;
import org.spindrift.io.parquet.TableWriter;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.ComponentMoments;
import org.spindrift.run.tables.ResultTables.Table;

/** Writes a tile's rows of the increments table, with each field at its top level. */
record IncrementRows(@Nullable Object[] key, GridLayout grid)
    implements TableRecorder.BlockSummer<IncrementRows.Tile> {

  record Tile(ComponentMoments forecast, Moments analysis) implements Serializable {}

  @Override
  public double[] apply(TableRecorder recorder, Tile tile) {
    int first = tile.forecast.first();
    int end = Math.min(grid.size(), first + tile.analysis.mean().length);
    for (int field = 0; first < end && field < grid.fields().size(); field++) {
      int level = topLevel(field);
      for (int cell = grid.cell(first), last = grid.cell(end - 1); cell <= last; cell++) {
        int component = grid.component(cell, field, level);
        if (component >= first && component < end) {
          write(recorder.rows(Table.INCREMENTS), tile, component, cell, grid.fields().get(field));
        }
      }
    }
    return new double[0];
  }

  private int topLevel(int field) {
    double[] depths = grid.levels().depths();
    double surface = depths[grid.levels().surface()];
    return Arrays.stream(grid.gridField(field).levels())
        .boxed()
        .min(Comparator.comparingDouble(level -> Math.abs(depths[level] - surface)))
        .orElseThrow();
  }

  private void write(TableWriter rows, Tile tile, int component, int cell, String field) {
    Mesh mesh = grid.mesh();
    Moments forecast = tile.forecast.moments();
    double[] signal = tile.forecast.signal();
    int i = component - tile.forecast.first();
    rows.add(key).put(field.isEmpty() ? null : field).put(component);
    rows.put(cell / mesh.columns()).put(cell % mesh.columns());
    rows.put(mesh.latitude(cell)).put(mesh.longitude(cell));
    rows.put(tile.analysis.mean()[i] - forecast.mean()[i]);
    rows.put(Math.sqrt(forecast.variance()[i])).put(Math.sqrt(tile.analysis.variance()[i]));
    rows.put(signal.length == 0 ? Double.NaN : signal[i]);
  }
}
