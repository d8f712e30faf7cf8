package org.spindrift.experiment;

import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.spindrift.Cli;
import org.spindrift.Duck;
import org.spindrift.geometry.Levels;
import org.spindrift.geometry.Mesh;
import org.spindrift.io.files.Location;
import org.spindrift.io.grid.FrameTimes;
import org.spindrift.io.grid.MapFile;

/** Makes the sst and soil files of data-samples from twins. Its argument is an empty folder. */
public final class SeriesSamples {
  private static final Instant START = Instant.parse("2022-03-01T00:00:00Z");
  private static final int SIDE = 6;
  private static final int FRAMES = 40;
  private static final int DAYS = 240;

  private SeriesSamples() {}

  public static void main(String[] arguments) {
    Path scratch = Path.of(arguments[0]);
    place(scratch);
    pixels(scratch);
    soil(scratch);
  }

  private static Duck twin(Path scratch, String name, String text) {
    String rest = "seed = 2\nmethods = null\nmethods.free { type = free, members = 2 }\n";
    return Cli.run(
        Cli.write(scratch.resolve(name + ".conf"), text + rest),
        scratch.resolve(name),
        "output.states=all");
  }

  private static double[] values(Duck twin, String sensor) {
    return twin.numbers(
        "select value from {observations} where sensor = '%s' order by cycle, trajectory, entry"
            .formatted(sensor));
  }

  private static void place(Path scratch) {
    Duck twin =
        twin(
            scratch,
            "place",
            """
            model { type = linear-sde, drift = [-0.001, -0.5], noise = [0.15, 0.05] }
            prior { mean = [15, 0], variance = [1, 0.05] }
            sensors.buoy { components = [0], variance = 0.001 }
            sensors.satellite { matrix = [[1, 1]], variance = 0.04, bias = 0.3 }
            twin { cycles = 960, interval = 0.25 }
            """);
    Cli.write(Path.of("data-samples/sst-buoy.csv"), series("wtmp", values(twin, "buoy"), 1));
    Cli.write(
        Path.of("data-samples/sst-satellite.csv"),
        series("analysed_sst", values(twin, "satellite"), 4));
  }

  private static String series(String column, double[] values, int stride) {
    StringBuilder text = new StringBuilder("time," + column + "\n");
    for (int k = stride / 2; k < values.length; k += stride) {
      text.append(
          String.format(Locale.ROOT, "%s,%.2f\n", START.plusSeconds(21_600L * k), values[k]));
    }
    return text.toString();
  }

  private static void pixels(Path scratch) {
    Duck twin =
        twin(
            scratch,
            "pixels",
            """
            model { type = linear-sde, drift = -0.001, noise = 0.2 }
            prior { mean = 18, variance = 1 }
            sensors { infrared.variance = 0.1, microwave { variance = 0.2, bias = 0.3 } }
            twin { cycles = %d, interval = 0.5, trajectories = %d }
            """
                .formatted(FRAMES, SIDE * SIDE));
    frames("sst-infrared.nc", values(twin, "infrared"), 1, 0.4);
    frames("sst-microwave.nc", values(twin, "microwave"), 2, 0);
  }

  private static void frames(String name, double[] values, int stride, double clouded) {
    double[] axis = IntStream.range(0, SIDE).mapToDouble(k -> 40 + 0.25 * k).toArray();
    long[] micros =
        LongStream.range(0, FRAMES / stride)
            .map(k -> START.plusSeconds(43_200 * k * stride).toEpochMilli() * 1000)
            .toArray();
    MapFile file =
        new MapFile(
            Location.of("data-samples/" + name),
            Map.of("title", "Synthetic pixels; nothing here was observed"),
            new Mesh(SIDE, SIDE, true, axis, axis),
            Levels.NONE,
            new FrameTimes(micros, new double[0], ""),
            List.of(new MapFile.Layer("SST", "SST", "degree_Celsius")));
    Random clouds = new Random(2);
    for (int frame = 0; frame < micros.length; frame++) {
      for (int cell = 0; cell < SIDE * SIDE; cell++) {
        if (clouds.nextDouble() >= clouded) {
          file.set(0, frame, cell, values[frame * stride * SIDE * SIDE + cell]);
        }
      }
    }
    file.save();
  }

  private static void soil(Path scratch) {
    double[] weather =
        values(
            twin(
                scratch,
                "weather",
                """
                model { type = formula, states = [a, b], next { a = "0.7 * a", b = "0" }, noise = [8, 1] }
                prior { mean = 0, variance = 1 }
                sensors.sky {
                  formula = ["13 - 13 * cos(2 * pi * (t - 20) / 365) + a", "max(18 * b - 9, 0)"]
                  variance = 0
                }
                twin.cycles = %d
                """
                    .formatted(DAYS + 1)),
            "sky");
    String head = "LST_DATE,SUR_TEMP_DAILY_AVG,P_DAILY_CALC";
    StringBuilder forcing = new StringBuilder(head + "\n");
    IntStream.rangeClosed(0, DAYS).forEach(day -> forcing.append(day(weather, day)).append('\n'));
    Cli.write(scratch.resolve("weather.csv"), forcing.toString());
    Duck twin =
        twin(
            scratch,
            "soil",
            """
            include "%s"
            model.forcing.surface { file = weather.csv, time = LST_DATE }
            sensors = null
            sensors.temperature { components = [0, 1, 2, 5, 8], variance = 0.04 }
            sensors.moisture { components = [14, 15, 16, 19, 22], variance = 4e-4 }
            twin { cycles = %d, interval = 1 }
            """
                .formatted(Path.of("conf/soil-column.conf").toAbsolutePath(), DAYS));
    StringBuilder text = new StringBuilder(head);
    for (String kind : List.of("MOISTURE", "TEMP")) {
      IntStream.of(5, 10, 20, 50, 100)
          .forEach(depth -> text.append(",SOIL_" + kind + "_" + depth + "_DAILY"));
    }
    List<double[]> kinds = List.of(values(twin, "moisture"), values(twin, "temperature"));
    for (int day = 1; day <= DAYS; day++) {
      text.append('\n').append(day(weather, day));
      for (double[] kind : kinds) {
        for (int depth = 0; depth < 5; depth++) {
          text.append(String.format(Locale.ROOT, ",%.3f", kind[5 * (day - 1) + depth]));
        }
      }
    }
    Cli.write(Path.of("data-samples/soil.csv"), text + "\n");
  }

  private static String day(double[] weather, int day) {
    return String.format(
        Locale.ROOT,
        "%s,%.1f,%.1f",
        LocalDate.of(2013, 1, 1).plusDays(day).format(DateTimeFormatter.BASIC_ISO_DATE),
        weather[2 * day],
        weather[2 * day + 1]);
  }
}
