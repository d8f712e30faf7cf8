package org.spindrift.experiment;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import org.spindrift.Cli;
import org.spindrift.io.files.Location;
import org.spindrift.settings.InputException;

/** An experiment file in a folder, read without Spark. */
public record ExperimentFolder(Path folder) {
  public Path file(String text) {
    return Cli.write(folder.resolve("e.conf"), text);
  }

  public Experiment read(String text, String... overrides) {
    return read(file(text), overrides);
  }

  public static Experiment read(Path file, String... overrides) {
    return StudyReader.read(ExperimentFile.read(Location.of(file.toString()), List.of(overrides)))
        .points()
        .get(0)
        .experiment();
  }

  public void refuses(String text, String override, String message) {
    assertThatThrownBy(() -> read(text, override.split(" & ")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
