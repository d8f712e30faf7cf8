package org.spindrift.model.ocean;

import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.spindrift.Cli;
import org.spindrift.Duck;
import org.spindrift.geometry.Levels;
import org.spindrift.geometry.Mesh;
import org.spindrift.io.files.Location;
import org.spindrift.io.grid.FrameTimes;
import org.spindrift.io.grid.MapFile;

/** Makes the coast files of data-samples. Its argument is an empty scratch folder. */
public final class CoastSample {
  private static final int ROWS = 200;
  private static final int COLUMNS = 180;

  private CoastSample() {}

  public static void main(String[] arguments) {
    Mesh mesh =
        new Mesh(
            ROWS,
            COLUMNS,
            true,
            IntStream.range(0, ROWS).mapToDouble(row -> 42 + 0.036 * row).toArray(),
            IntStream.range(0, COLUMNS).mapToDouble(column -> -10 + 0.051 * column).toArray());
    MapFile coast = file("coast.nc", mesh, new double[1], layer("mask", ""));
    for (int cell = 0; cell < mesh.cells(); cell++) {
      int row = cell / COLUMNS;
      int column = cell % COLUMNS;
      boolean isSea =
          column < 154 + 12 * Math.sin(row / 16.0) && Math.hypot(row - 96, column - 138) > 3;
      coast.set(0, 0, cell, isSea ? 1 : 0);
    }
    coast.save();
    Duck twin =
        Cli.run(
            "conf/ocean-sst-twin.conf",
            Path.of(arguments[0], "twin"),
            "seed=2",
            "twin.cycles=8",
            "output.states=all");
    Mesh box =
        new Mesh(
            (int) twin.number("select max(cell_row) + 1 from {grid}"),
            (int) twin.number("select max(cell_column) + 1 from {grid}"),
            true,
            twin.numbers("select distinct latitude from {grid} order by 1"),
            twin.numbers("select distinct longitude from {grid} order by 1"));
    String cell = "cell_row * %d + cell_column".formatted(box.columns());
    MapFile seen =
        file(
            "coast-sst.nc",
            box,
            twin.numbers("select distinct time from {cycles} order by 1"),
            layer("mask", ""),
            layer("SST", "degree_Celsius"));
    MapFile start =
        file(
            "coast-start.nc",
            box,
            new double[1],
            layer("temperature", "degree_Celsius"),
            layer("salinity", "1e-3"),
            layer("zero", ""));
    for (double place : twin.numbers("select distinct %s from {grid}".formatted(cell))) {
      seen.set(0, 0, (int) place, 1);
      start.set(0, 0, (int) place, 18);
      start.set(1, 0, (int) place, 36);
      start.set(2, 0, (int) place, 0);
    }
    double[] rows =
        twin.numbers(
            "select cycle - 1, %s, value from {observations} join {grid} using (component) where method = 'letkf'"
                .formatted(cell));
    for (int i = 0; i < rows.length; i += 3) {
      seen.set(1, (int) rows[i], (int) rows[i + 1], rows[i + 2]);
    }
    seen.save();
    start.save();
  }

  private static MapFile.Layer layer(String name, String units) {
    return new MapFile.Layer(name, name, units);
  }

  private static MapFile file(String name, Mesh mesh, double[] days, MapFile.Layer... layers) {
    long origin = Instant.parse("2020-05-01T00:00:00Z").toEpochMilli() * 1000;
    return new MapFile(
        Location.of("data-samples/" + name),
        Map.of("title", "A synthetic coast; nothing here was observed"),
        mesh,
        Levels.NONE,
        new FrameTimes(
            Arrays.stream(days).mapToLong(day -> origin + Math.round(day * 86_400e6)).toArray(),
            new double[0],
            ""),
        List.of(layers));
  }
}
