package org.spindrift.io.grid;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.spindrift.io.files.Location;

/**
 * The files that the netCDF C library wrote for these tests, by src/test/resources/grids/make.py.
 */
public final class Samples {
  public static final Path FOLDER = Path.of("src/test/resources/grids").toAbsolutePath();

  private Samples() {}

  /** What those files hold. */
  public static double value(int day, double latitude, double longitude) {
    boolean isGap =
        (latitude == 52 && longitude == 2) || (day == 1 && latitude == 50 && longitude == -2);
    return isGap ? Double.NaN : 100 + 40 * day + 8 * (latitude - 50) + longitude;
  }

  /** One day, from the south-west. */
  public static double[] frame(int day) {
    return IntStream.range(0, 15)
        .mapToDouble(cell -> value(day, 50 + cell / 5, cell % 5 - 2))
        .toArray();
  }

  public static GridVariable open(Path file, String variable) {
    return GridVariable.open(
        List.of(Location.of(file.toString())),
        new GridVariable.Request(variable, Optional.empty(), true));
  }

  public static GridVariable open(String name, String variable) {
    return open(FOLDER.resolve(name), variable);
  }

  public static long micros(String instant) {
    return Instant.parse(instant).toEpochMilli() * 1000;
  }
}
