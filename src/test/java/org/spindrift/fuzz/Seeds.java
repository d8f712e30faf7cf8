package org.spindrift.fuzz;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The inputs from which the fuzzer starts, which include what it has found. */
public final class Seeds {
  private Seeds() {}

  /** A parser that is fuzzed. */
  public interface Target {
    Outcome read(byte[] input) throws IOException;
  }

  static List<Path> of(String name, Outcome outcome) throws IOException {
    Path folder = Path.of("src/test/resources/fuzz", name, outcome.name().toLowerCase(Locale.ROOT));
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    }
  }

  /** Loads a target's classes, so that instrumenting them does not count as an input's time. */
  public static void warmUp(String name, Target target) throws IOException {
    for (Path file : of(name, Outcome.READ)) {
      target.read(Files.readAllBytes(file));
    }
  }
}
