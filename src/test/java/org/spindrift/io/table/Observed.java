package org.spindrift.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.spindrift.Cli;
import org.spindrift.experiment.DenseSeries;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.ExperimentFile;
import org.spindrift.experiment.Study;
import org.spindrift.experiment.StudyReader;
import org.spindrift.io.files.Location;
import org.spindrift.settings.InputException;

/** Reads a sensor's table as an experiment does, without starting Spark. */
public record Observed(Path folder) {
  public Observed with(String name, String text) {
    return with(name, text.getBytes(UTF_8));
  }

  Observed with(String name, byte[] bytes) {
    try {
      Files.createDirectories(folder.resolve(name).getParent());
      Files.write(folder.resolve(name), bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return this;
  }

  /**
   * The sensor is s, its file y.csv, and the state has one component, unless the settings differ.
   */
  public Experiment experiment(String keys, String... settings) {
    return study(keys, settings).points().get(0).experiment();
  }

  public Study study(String keys, String... settings) {
    Path file =
        Cli.write(
            folder.resolve("e.conf"),
            """
            model { type = linear-sde, drift = 0, noise = 1 }
            time-unit = 1 day
            prior { mean = 0, variance = 1 }
            methods.kalman.type = kalman
            sensors.s { file = y.csv, variance = 1 }
            sensors.s { %s }
            %s
            """
                .formatted(keys, String.join("\n", settings)));
    return StudyReader.read(ExperimentFile.read(Location.of(file.toString()), List.of()));
  }

  public DenseSeries series(String keys, String... settings) {
    return DenseSeries.of(experiment(keys, settings).schedule());
  }

  public void refuses(String keys, String... fragments) {
    assertThatThrownBy(() -> experiment(keys))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(fragments)
        .hasMessageNotContaining("\n");
  }

  public static long micros(String iso) {
    return 1000 * Instant.parse(iso).toEpochMilli();
  }

  /** Tests write a line break as a tilde, and a tab as an arrow. */
  public static String lines(String text) {
    return text.replace('~', '\n').replace('→', '\t');
  }

  static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new java.util.zip.GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }
}
