package org.spindrift.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.spindrift.Cli;

class TutorialTest {
  private static final Pattern BLOCK = Pattern.compile("```(hocon|sh)\n(.*?)```", Pattern.DOTALL);

  @TempDir Path folder;

  /** Each block of keys is added to the file, and each command is then run on it. */
  @Test
  void everyStepWorksAsItIsWritten() throws IOException {
    Path file = folder.resolve("river.conf");
    Path out = folder.resolve("out");
    Cli.write(
        folder.resolve("data-samples/nile.csv"),
        Files.readString(Path.of("data-samples/nile.csv")));
    StringBuilder keys = new StringBuilder();
    List<String> said = new ArrayList<>();
    for (Matcher block = BLOCK.matcher(Files.readString(Path.of("docs/tutorial.md")));
        block.find(); ) {
      if (block.group(1).equals("hocon")) {
        Cli.write(file, keys.append(block.group(2)).toString());
        continue;
      }
      List<Object> words = new ArrayList<>();
      for (String word :
          block.group(2).strip().replaceAll("^submit/spindrift | >.*", "").split(" ")) {
        words.add(word.equals("river.conf") ? file : word.equals("results/river") ? out : word);
      }
      said.add(
          Cli.of(words, words.get(0).equals("run") ? List.of("--out", out) : List.of())
              .succeeded()
              .out());
    }

    assertThat(said).hasSize(5);
    assertThat(said.get(1)).contains("Warning");
    assertThat(said.get(2)).contains("model.noise", "stderr").doesNotContain("Warning");
    assertThat(said.get(3)).contains("coverage", "last");
    assertThat(said.get(4)).contains("smoothed");
  }
}
