package org.spindrift.experiment.read;

import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigValueFactory;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.spindrift.experiment.Series;
import org.spindrift.experiment.settings.Canon;
import org.spindrift.experiment.settings.Key;
import org.spindrift.experiment.settings.Section;
import org.spindrift.io.Cells;
import org.spindrift.io.CsvReader;
import org.spindrift.io.InputException;
import org.spindrift.io.Location;
import org.spindrift.io.Readings;
import org.spindrift.io.StorageException;
import org.spindrift.math.Vectors;
import org.spindrift.model.Model;

/** Merges the sensors' files into one series. Across a sweep, each file is read once. */
final class SeriesReader {
  /** The keys of a sensor that say where its values are. */
  static final List<Key> KEYS =
      List.of(
          Key.optional(
              "file",
              "none in a twin",
              "CSV file: a path from the experiment file, or a Hadoop URI"),
          Key.of("time", "time", "its column of times: numbers or ISO dates"),
          Key.optional("columns", "all but time", "its columns of values, one for each value seen"),
          Key.of("missing", "[]", "codes for a missing value, besides empty, NA and NaN"));

  private final Location experimentFile;
  private final Map<List<Object>, Readings> files = new HashMap<>();
  private final Map<List<Object>, Series> merged = new HashMap<>();

  /** Turns a file's times into the model's. Dates count from the first. */
  private record Clock(boolean isDated, long origin, double unitMicros) {
    double time(long written) {
      return isDated ? (written - origin) / unitMicros : Readings.numberOf(written);
    }

    String shown(long written) {
      return isDated
          ? Instant.EPOCH.plus(written, ChronoUnit.MICROS).toString()
          : Canon.plain(time(written));
    }
  }

  SeriesReader(Location experimentFile) {
    this.experimentFile = experimentFile;
  }

  Series read(Section root, Section prior, List<SensorReader.Entry> sensors, Model model) {
    List<Readings> all = sensors.stream().map(this::readings).toList();
    for (int i = 1; i < all.size(); i++) {
      if (all.get(i).isDated() != all.get(0).isDated()) {
        throw sensors
            .get(i)
            .section()
            .error(
                "file",
                "and %s mix dates with numbers as times; write both alike"
                    .formatted(all.get(0).file()));
      }
    }
    long first = all.stream().mapToLong(each -> each.times()[0]).min().orElseThrow();
    Clock clock =
        new Clock(all.get(0).isDated(), first, all.get(0).isDated() ? unitMicros(root) : 1);
    double start = start(prior, clock, model);
    return merged.computeIfAbsent(
        List.of(all, clock, start, model.step()), key -> merge(all, clock, start, model));
  }

  private Readings readings(SensorReader.Entry entry) {
    Section sensor = entry.section();
    if (!sensor.has("file")) {
      throw sensor.error(
          "file", "is missing; name the file of observations, or add a twin section to draw them");
    }
    CsvReader.Request request =
        new CsvReader.Request(
            sensor.text("time"),
            sensor.has("columns") ? sensor.texts("columns") : List.of(),
            sensor.texts("missing"));
    Location file = locate(sensor);
    Readings readings =
        files.computeIfAbsent(
            List.of(file.toString(), request), key -> CsvReader.read(file, request));
    if (readings.values()[0].length != entry.sensor().size()) {
      throw sensor.error(
          "columns",
          "gives %d columns of %s, but the sensor sees %d values; list a column for each, or say which components it sees"
              .formatted(readings.values()[0].length, file, entry.sensor().size()));
    }
    return readings;
  }

  /** A path typed on the command line may also be from the working directory. */
  Location locate(Section sensor) {
    String name = sensor.text("file");
    try {
      Location file = experimentFile.sibling(name);
      if (!file.exists() && sensor.isOverridden("file") && Location.of(name).exists()) {
        file = Location.of(name);
      }
      if (!file.exists() || file.isFolder()) {
        throw new InputException(
            "there is no file %s; give its path from the experiment file".formatted(file));
      }
      return file;
    } catch (InputException | StorageException e) {
      throw sensor.error("file", "cannot be read: " + e.getMessage());
    }
  }

  static double unitMicros(Section root) {
    if (!root.has("time-unit")) {
      throw root.error(
          "time-unit",
          "is missing, and the times are dates; say what one unit of model time is, as time-unit ="
              + " 1 day");
    }
    String text = root.text("time-unit");
    try {
      long micros =
          ConfigValueFactory.fromAnyRef(text).atKey("v").getDuration("v", TimeUnit.MICROSECONDS);
      // HOCON would take a bare number for milliseconds.
      if (micros > 0 && Double.isNaN(Cells.number(text))) {
        return (double) micros;
      }
    } catch (ConfigException e) {
      // Refused below, in the same words as a bare number.
    }
    throw root.wrong("time-unit", "a length in days, hours, minutes or seconds, as 1 day");
  }

  private static double start(Section prior, Clock clock, Model model) {
    double first = clock.time(clock.origin);
    if (!prior.has("time")) {
      return first;
    }
    OptionalLong date = clock.isDated ? Cells.date(prior.text("time")) : OptionalLong.empty();
    double start = date.isPresent() ? clock.time(date.getAsLong()) : prior.number("time");
    if (start > first) {
      throw prior.error(
          "time",
          "is after the first observation, at %s; make it earlier, or leave it out"
              .formatted(clock.shown(clock.origin)));
    }
    Optional<String> fault = Steps.fault(model, start, first);
    if (fault.isPresent()) {
      throw prior.error(
          "time",
          "leaves a gap to the first observation that is %s; change one of them"
              .formatted(fault.get()));
    }
    return start;
  }

  private static Series merge(List<Readings> all, Clock clock, double start, Model model) {
    long[] written =
        distinct(
            all.stream().flatMapToLong(each -> Arrays.stream(each.times())).sorted().toArray());
    double[] times = Arrays.stream(written).mapToDouble(clock::time).toArray();
    int width = all.stream().mapToInt(each -> each.values()[0].length).sum();
    double[][] values = new double[written.length][];
    Arrays.setAll(values, cycle -> Vectors.filled(width, Double.NaN));
    int column = 0;
    for (Readings readings : all) {
      for (int row = 0; row < readings.times().length; row++) {
        int at = Arrays.binarySearch(written, readings.times()[row]);
        Optional<String> fault =
            at == 0 ? Optional.empty() : Steps.fault(model, times[at - 1], times[at]);
        if (fault.isPresent()) {
          throw new InputException(
              "%s:%d: the gap from time %s to %s is %s; choose a dt that divides every gap, or use model.type = linear-sde"
                  .formatted(
                      readings.file(),
                      readings.lines()[row],
                      clock.shown(written[at - 1]),
                      clock.shown(written[at]),
                      fault.get()));
        }
        System.arraycopy(
            readings.values()[row], 0, values[at], column, readings.values()[row].length);
      }
      column += readings.values()[0].length;
    }
    return new Series(
        start,
        times,
        clock.isDated ? written : new long[0],
        Arrays.stream(values).flatMapToDouble(Arrays::stream).toArray(),
        new double[0],
        new BitSet());
  }

  private static long[] distinct(long[] sorted) {
    return IntStream.range(0, sorted.length)
        .filter(i -> i == 0 || sorted[i] != sorted[i - 1])
        .mapToLong(i -> sorted[i])
        .toArray();
  }
}
