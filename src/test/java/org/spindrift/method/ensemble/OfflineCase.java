package org.spindrift.method.ensemble;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.spindrift.Cli;
import org.spindrift.geometry.Levels;
import org.spindrift.geometry.Mesh;
import org.spindrift.io.files.Location;
import org.spindrift.io.grid.FrameTimes;
import org.spindrift.io.grid.MapFile;

/**
 * A synthetic ocean across the date line, with a coast and a sloping floor: members, a truth, and
 * scattered readings of it. Its {@code main} writes data-samples/offline.
 */
public final class OfflineCase {
  static final int ROWS = 16;
  static final int COLUMNS = 20;
  static final double[] DEPTHS = {0, 20, 80, 200};
  static final int MEMBERS = 10;
  static final List<String> FIELDS = List.of("temp", "salt");

  static final String EXPERIMENT =
      """
      time-unit = 1 day
      model { type = none, geometry { type = grid, file = "ensemble/mem01.nc", variables = [temp, salt] } }
      prior.ensemble.file = "ensemble/mem*.nc"
      sensors.surface { file = surface.csv, latitude = lat, longitude = lon, columns = [temp], field = temp, variance = 0.09 }
      sensors.casts { file = profiles.csv, latitude = lat, longitude = lon, depth = depth, columns = [salt], field = salt, variance = 0.0004 }
      """;

  private static final double STEP = 0.1;
  private static final double SOUTH = -20;
  private static final double WEST = 179;
  private static final String TIME = "2020-01-10T00:00:00Z";

  /** One value. The row, the column and the level are fractional indices. */
  record Reading(
      String sensor,
      int field,
      double row,
      double column,
      double level,
      double value,
      double variance) {
    double depth() {
      int above = Math.min((int) level, DEPTHS.length - 2);
      return DEPTHS[above] + (level - above) * (DEPTHS[above + 1] - DEPTHS[above]);
    }

    /** Linear in all three indices. */
    double of(double[][][][] state) {
      double sum = 0;
      for (int corner = 0; corner < 8; corner++) {
        int k = (int) level + corner / 4;
        int i = (int) row + corner / 2 % 2;
        int j = (int) column + corner % 2;
        double weight =
            (1 - Math.abs(level - k)) * (1 - Math.abs(row - i)) * (1 - Math.abs(column - j));
        sum += weight == 0 ? 0 : weight * state[field][k][i][j];
      }
      return sum;
    }
  }

  private final Random random = new Random(7);

  /** Each is {@code [field][level][row][column]}, with NaN where it is dry. */
  final List<double[][][][]> members = Stream.generate(this::draw).limit(MEMBERS).toList();

  final List<double[][][][]> staticMembers =
      Stream.generate(this::draw).limit(MEMBERS + 2).toList();
  final List<Reading> readings = new ArrayList<>();

  OfflineCase() {
    double[][][][] truth = draw();
    while (readings.size() < 150) {
      add(truth, "surface", 0, anywhere(ROWS), anywhere(COLUMNS), 0, 0.09);
    }
    while (readings.size() < 220) {
      double row = anywhere(ROWS);
      double column = anywhere(COLUMNS);
      for (double level = 0.25; level < DEPTHS.length - 1; level += 0.5) {
        add(truth, "casts", 1, row, column, level, 0.0004);
      }
    }
  }

  private double anywhere(int points) {
    return random.nextInt(1, 100 * (points - 1)) / 100.0;
  }

  private void add(
      double[][][][] truth,
      String sensor,
      int field,
      double row,
      double column,
      double level,
      double variance) {
    double exact = new Reading(sensor, field, row, column, level, 0, 0).of(truth);
    double value =
        Math.round(1000 * (exact + Math.sqrt(variance) * random.nextGaussian())) / 1000.0;
    if (!Double.isNaN(exact)) {
      readings.add(new Reading(sensor, field, row, column, level, value, variance));
    }
  }

  static boolean isWet(int level, int row, int column) {
    return column > 1 + 2 * level + Math.sin(row / 3.0);
  }

  static double latitude(double row) {
    return SOUTH + STEP * row;
  }

  static double longitude(double column) {
    return WEST + STEP * column;
  }

  /** Long waves of random size and phase, which fade with depth. */
  private double[][][][] draw() {
    double[][][][] state = new double[2][DEPTHS.length][ROWS][COLUMNS];
    double[][] waves =
        Stream.generate(() -> random.doubles(6, -1, 1).toArray()).limit(8).toArray(double[][]::new);
    for (int k = 0; k < DEPTHS.length; k++) {
      for (int cell = 0; cell < ROWS * COLUMNS; cell++) {
        int i = cell / COLUMNS;
        int j = cell % COLUMNS;
        double warmth = 0;
        double salinity = 0;
        for (double[] wave : waves) {
          double height =
              Math.sin(0.4 * (wave[0] * i + wave[1] * j + wave[2] * k) + Math.PI * wave[3]);
          warmth += wave[4] * height;
          salinity += (wave[4] + wave[5]) * height;
        }
        double fading = Math.exp(-DEPTHS[k] / 250);
        state[0][k][i][j] =
            isWet(k, i, j) ? (float) (12 + fading * (14 + 0.8 * warmth)) : Double.NaN;
        state[1][k][i][j] = isWet(k, i, j) ? (float) (35 + 0.06 * fading * salinity) : Double.NaN;
      }
    }
    return state;
  }

  /** Writes the folder ensemble, and the two tables. */
  void write(Path folder) {
    write(folder.resolve("ensemble"), members);
    StringBuilder surface = new StringBuilder("time,lat,lon,temp\n");
    StringBuilder casts = new StringBuilder("time,lat,lon,depth,salt\n");
    for (Reading each : readings) {
      StringBuilder table = each.field == 0 ? surface : casts;
      double east = longitude(each.column);
      table.append(
          String.format(
              Locale.ROOT,
              "%s,%.3f,%.3f,",
              TIME,
              latitude(each.row),
              east > 180 ? east - 360 : east));
      table.append(each.field == 0 ? "" : each.depth() + ",").append(each.value).append('\n');
    }
    Cli.write(folder.resolve("surface.csv"), surface.toString());
    Cli.write(folder.resolve("profiles.csv"), casts.toString());
  }

  static void write(Path folder, List<double[][][][]> states) {
    for (int member = 0; member < states.size(); member++) {
      MapFile file =
          new MapFile(
              Location.of(folder.resolve("mem%02d.nc".formatted(member + 1)).toString()),
              Map.of("title", "A synthetic ocean; nothing here was observed"),
              new Mesh(
                  ROWS,
                  COLUMNS,
                  true,
                  IntStream.range(0, ROWS).mapToDouble(OfflineCase::latitude).toArray(),
                  IntStream.range(0, COLUMNS).mapToDouble(OfflineCase::longitude).toArray()),
              new Levels(DEPTHS, "m", "down"),
              new FrameTimes(
                  new long[] {Instant.parse(TIME).toEpochMilli() * 1000}, new double[0], ""),
              List.of(
                  new MapFile.Layer("temp", "temperature", "degree_Celsius"),
                  new MapFile.Layer("salt", "salinity", "1e-3")));
      for (int field = 0; field < FIELDS.size(); field++) {
        double[] values =
            Stream.of(states.get(member)[field])
                .flatMap(Stream::of)
                .flatMapToDouble(Arrays::stream)
                .toArray();
        for (int index = 0; index < values.length; index++) {
          file.set(field, 0, index, values[index]);
        }
      }
      file.save();
    }
  }

  public static void main(String[] arguments) {
    new OfflineCase().write(Path.of("data-samples/offline"));
  }
}
