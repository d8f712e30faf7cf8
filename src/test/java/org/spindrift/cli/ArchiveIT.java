package org.spindrift.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.spindrift.Child;
import org.spindrift.Cli;
import org.spindrift.io.Manifest;

class ArchiveIT {
  @TempDir Path folder;

  @Test
  void theUnpackedArchiveRunsTheReadmesCommandWithoutACheckoutOrMaven() throws Exception {
    String name = "spindrift-" + Manifest.productVersion();
    Path place = Files.createDirectory(folder.resolve("a place"));
    Child.start(place, Map.of(), "tar", "xzf", Child.inProject("target/" + name + ".tar.gz"))
        .finish()
        .succeeded();
    Path maven = Cli.write(folder.resolve("bin/mvn"), "#!/bin/sh\nexit 1\n");
    assertThat(maven.toFile().setExecutable(true)).isTrue();
    Map<String, String> path = Map.of("PATH", maven.getParent() + ":" + System.getenv("PATH"));
    Path root = place.resolve(name);

    Cli run =
        Child.start(root, path, root.resolve("submit/spindrift"), "run", "conf/lorenz63.conf")
            .finish()
            .succeeded();

    assertThat(run.out()).contains("bootstrap", "results/lorenz63/report.html");
    assertThat(root.resolve("results/lorenz63/report.html")).isNotEmptyFile();
    assertThat(root.resolve("pom.xml")).doesNotExist();
  }

  @Test
  void bashCompletesCommandsAndOptions() throws Exception {
    Path script = Cli.write(folder.resolve("completion"), Cli.of("completion").succeeded().out());
    String ask =
        "source \"$0\"; COMP_WORDS=(spindrift \"$@\"); COMP_CWORD=$#;"
            + " COMP_LINE=\"${COMP_WORDS[*]}\"; _complete_spindrift; echo \"${COMPREPLY[*]}\"";

    assertThat(Child.start(folder, Map.of(), "bash", "-c", ask, script, "ch").finish().out())
        .isEqualToIgnoringWhitespace("check");
    assertThat(
            Child.start(folder, Map.of(), "bash", "-c", ask, script, "run", "--ov").finish().out())
        .isEqualToIgnoringWhitespace("--overwrite");
  }
}
