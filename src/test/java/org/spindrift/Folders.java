package org.spindrift;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Copies test inputs, so that a run never writes among the resources. */
public final class Folders {
  private Folders() {}

  /** Copies all that lies under one folder into another, which must exist. */
  public static void copy(Path from, Path to) throws IOException {
    try (Stream<Path> all = Files.walk(from)) {
      for (Path each : all.skip(1).toList()) {
        Files.copy(each, to.resolve(from.relativize(each)));
      }
    }
  }
}
