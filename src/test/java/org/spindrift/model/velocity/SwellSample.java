package org.spindrift.model.velocity;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.spindrift.geometry.Levels;
import org.spindrift.geometry.Mesh;
import org.spindrift.io.files.Location;
import org.spindrift.io.grid.FrameTimes;
import org.spindrift.io.grid.MapFile;

/**
 * Makes data-samples/swell.nc: a pattern that a known, steady flow carries along. Each value
 * follows its path back to the start, so it owes nothing to the interpolation that the filter uses.
 */
public final class SwellSample {
  private static final int ROWS = 12;
  private static final int COLUMNS = 15;
  private static final int HOURS = 36;
  private static final double KM_PER_DEGREE = 111.195;

  private SwellSample() {}

  /** In m/s: a drift to the south-east that turns by some 70° across the grid. */
  private static double[] velocity(double latitude, double longitude) {
    return new double[] {
      5 + 2 * Math.sin((latitude - 55.4) / 1.2), -3 + 2.5 * Math.sin((longitude - 2.8) / 2.5)
    };
  }

  private static double height(double latitude, double longitude, int hour) {
    double y = latitude;
    double x = longitude;
    for (int minute = 0; minute < 60 * hour; minute++) {
      double[] velocity = velocity(y, x);
      x -= 0.06 * velocity[0] / (KM_PER_DEGREE * Math.cos(Math.toRadians(y)));
      y -= 0.06 * velocity[1] / KM_PER_DEGREE;
    }
    return 3
        + 0.6 * Math.sin(1.1 * x + 0.5 * y)
        + 0.6 * Math.sin(1.9 * y - 0.3 * x + 1)
        + 0.4 * Math.sin(0.7 * x - 1.3 * y + 2);
  }

  public static void main(String[] arguments) {
    Mesh mesh =
        new Mesh(
            ROWS,
            COLUMNS,
            true,
            IntStream.range(0, ROWS).mapToDouble(row -> 54 + 0.25 * row).toArray(),
            IntStream.range(0, COLUMNS).mapToDouble(column -> 0.4 * column).toArray());
    long origin = Instant.parse("2020-01-01T00:00:00Z").toEpochMilli() * 1000;
    MapFile file =
        new MapFile(
            Location.of("data-samples/swell.nc"),
            Map.of("title", "Synthetic swell; nothing here was observed"),
            mesh,
            Levels.NONE,
            new FrameTimes(
                LongStream.range(0, HOURS).map(hour -> origin + hour * 3_600_000_000L).toArray(),
                new double[0],
                ""),
            List.of(
                new MapFile.Layer("swh", "significant wave height", "m"),
                new MapFile.Layer("mwp", "mean wave period", "s"),
                new MapFile.Layer("mwd", "direction from which the waves come", "degree"),
                new MapFile.Layer("u", "true eastward velocity", "m/s"),
                new MapFile.Layer("v", "true northward velocity", "m/s")));
    Random random = new Random(1);
    for (int hour = 0; hour < HOURS; hour++) {
      for (int cell = 0; cell < mesh.cells(); cell++) {
        int row = cell / COLUMNS;
        int column = cell % COLUMNS;
        if (column - 2 * row > 8) {
          continue;
        }
        if (hour % 5 != 4 || Math.hypot(row - 6, column - hour % COLUMNS) > 2) {
          double height = height(mesh.latitude(cell), mesh.longitude(cell), hour);
          file.set(0, hour, cell, height + 0.02 * random.nextGaussian());
        }
        double[] velocity = velocity(mesh.latitude(cell), mesh.longitude(cell));
        // The group velocity is 25% too fast and 20° off, so that it cannot give the answer away.
        file.set(1, hour, cell, 1.25 * Math.hypot(velocity[0], velocity[1]) * 4 * Math.PI / 9.81);
        file.set(2, hour, cell, Math.toDegrees(Math.atan2(velocity[0], velocity[1])) + 200);
        file.set(3, hour, cell, velocity[0]);
        file.set(4, hour, cell, velocity[1]);
      }
    }
    file.save();
  }
}
