package org.spindrift;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * What was released stays as it is. A release may append its additions, from target/contract, to
 * the lists; no line is ever taken out of them.
 */
public final class Released {
  private Released() {}

  public static void assertKept(String list, Stream<String> offered) throws IOException {
    List<String> now = offered.distinct().sorted().toList();
    Cli.write(
        Files.createDirectories(Path.of("target/contract")).resolve(list),
        String.join("\n", now) + "\n");
    List<String> released = Files.readAllLines(Path.of("src/test/resources/contract", list));

    assertThat(released).isNotEmpty();
    assertThat(released.stream().filter(line -> !now.contains(line)))
        .as("lost or changed since the release")
        .isEmpty();
  }
}
