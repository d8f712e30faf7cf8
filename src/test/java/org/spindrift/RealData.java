package org.spindrift;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** The real observations beside the project. Tests of them are skipped where they are absent. */
public final class RealData {
  private static final Path FOLDER = Child.inProject("../shared/data").normalize();

  private RealData() {}

  public static Path file(String name) {
    if (!Files.isDirectory(FOLDER)) {
      System.out.println("Skipped: this test reads ../shared/data, which is absent.");
    }
    assumeTrue(Files.isDirectory(FOLDER), "../shared/data is absent");
    return FOLDER.resolve(name);
  }
}
