package org.spindrift.experiment;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.Config;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.spindrift.Cli;
import org.spindrift.Duck;
import org.spindrift.io.files.Location;
import org.spindrift.run.StudyRun;
import org.spindrift.settings.CanonicalText;
import org.spindrift.settings.TextValues;

/** Every experiment file in conf/. Those of conf/models have tests that build their models. */
class ShippedFilesTest {
  /** The most that a key with this ending may be in a reduced run. */
  private static final Map<String, Integer> CEILINGS =
      Map.of(
          "twin.cycles", 4,
          "twin.trajectories", 2,
          "twin.burn-in", 1,
          "model.dimension", 60,
          ".members", 40,
          ".iterations", 3);

  @TempDir Path folder;

  static List<Path> files() throws IOException {
    try (Stream<Path> top = Files.list(Path.of("conf"))) {
      Stream<Path> all = Stream.concat(top, Stream.of(Path.of("conf/offline/analysis.conf")));
      return all.filter(file -> file.toString().endsWith(".conf")).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("files")
  void isValidAsItStands(Path file) {
    Cli.of("check", file, "--master", "spark://127.0.0.1:1", "--set", "bound=false").succeeded();
  }

  /** Embedded Spark copies no task, so only this would show what cannot be sent to a cluster. */
  @ParameterizedTest
  @MethodSource("files")
  void canBeSentToAnExecutor(Path file) throws IOException {
    Study.Point point = StudyRun.read(file.toString(), List.of()).points().get(0);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(point.experiment());
      for (Study.Method method : point.methods()) {
        out.writeObject(method.filter());
      }
    }
    assertThat(bytes.size()).isBetween(1, 50_000_000);
  }

  @ParameterizedTest
  @MethodSource("files")
  void runsAtAReducedSize(Path file) {
    List<String> settings = new ArrayList<>(List.of("sweep={}"));
    for (Sweep.Axis axis :
        ExperimentFile.read(Location.of(file.toString()), List.of()).sweep().axes()) {
      settings.add(axis.key() + "=" + CanonicalText.text(axis.values().get(0)));
    }
    Config whole = ExperimentFile.read(Location.of(file.toString()), settings).resolved();
    CanonicalText.of(whole)
        .forEach(
            (key, value) ->
                CEILINGS.forEach(
                    (ending, most) -> {
                      if (key.endsWith(ending) && TextValues.number(value) > most) {
                        settings.add(key + "=" + most);
                      }
                    }));
    if (whole.hasPath("output.members")) {
      settings.add("output.members=[1]");
    }

    Duck result = Cli.run(file, folder, settings.toArray(String[]::new));

    assertThat(result.column("select method from {summary} where diverged = 0"))
        .containsExactlyInAnyOrderElementsOf(whole.getObject("methods").keySet());
    assertThat(folder.resolve("report.html")).isNotEmptyFile();
  }
}
