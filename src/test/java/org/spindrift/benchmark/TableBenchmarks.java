package org.spindrift.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.spindrift.Cli;
import org.spindrift.experiment.ExperimentFile;
import org.spindrift.experiment.StudyReader;
import org.spindrift.io.files.Location;
import org.spindrift.report.Quantities;

/** Reading large tables, and a whole run over many groups. */
final class TableBenchmarks {
  private static final int GROUPS = 10_000;
  private static final int VALUES = 1_000;

  private TableBenchmarks() {}

  static void groups(Path folder) throws Exception {
    read(write(folder, "single", 1, 1_000_000), 1_000_000);
    Path file = write(folder, "groups", GROUPS, VALUES);
    read(file, GROUPS * VALUES);
    Measured run = new Work(file).run(folder).cost();
    Benchmarks.say(
        "%,d series of %,d values: %.1f s for the whole run, %.2f of a minute, in %s",
        GROUPS, VALUES, run.seconds(), run.seconds() / 60, Quantities.bytes(run.peakBytes()));
  }

  /** Writes random walks sorted by time, so that consecutive rows are of different groups. */
  static Path write(Path folder, String name, int groups, int values) throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    double[] levels = new double[groups];
    try (java.io.Writer out = Files.newBufferedWriter(folder.resolve(name + ".csv"))) {
      out.write(groups > 1 ? "station,time,y\n" : "time,y\n");
      for (int time = 1; time <= values; time++) {
        for (int group = 0; group < groups; group++) {
          levels[group] += 0.1 * random.nextGaussian();
          out.write(
              (groups > 1 ? "S" + group + "," : "")
                  + time
                  + ","
                  + Math.round(1000 * (levels[group] + random.nextGaussian())) / 1000.0
                  + "\n");
        }
      }
    }
    return Cli.write(
        folder.resolve(name + ".conf"),
        """
        model { type = linear, transition = 1, noise = 0.01 }
        prior { mean = 0, variance = 1 }
        sensors.y { file = %s.csv, variance = 1 }
        methods.kalman.type = kalman
        %s
        """
            .formatted(name, groups > 1 ? "group-by = station" : ""));
  }

  /**
   * Times the table reader against a minimal one, which only splits lines and parses their last
   * number.
   */
  private static void read(Path file, int rows) throws IOException {
    ExperimentFile settings = ExperimentFile.read(Location.of(file.toString()), List.of());
    long start = System.nanoTime();
    StudyReader.read(settings);
    double ours = (System.nanoTime() - start) / 1e9;
    start = System.nanoTime();
    try (Stream<String> lines =
        Files.lines(Path.of(file.toString().replaceFirst("conf$", "csv")))) {
      long count =
          lines
              .skip(1)
              .map(line -> line.split(",", -1))
              .filter(cells -> Double.isFinite(Double.parseDouble(cells[cells.length - 1])))
              .count();
      double plain = (System.nanoTime() - start) / 1e9;
      assertThat(count).isEqualTo(rows);
      Benchmarks.say(
          "%,d rows read into series in %.2f s: %.2f times the time of splitting their lines",
          rows, ours, ours / plain);
    }
  }
}
