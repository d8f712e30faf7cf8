package org.spindrift.cli;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.spindrift.experiment.Study;
import org.spindrift.run.StudyRun;
import org.spindrift.spark.SparkSetup;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments that run and check share. */
final class StudyOptions {
  @Parameters(paramLabel = "FILE.conf", description = "The experiment file.")
  private String file = "";

  @Option(names = "--set", paramLabel = "KEY=VALUE", description = "Override a key of the file.")
  private List<String> overrides = new ArrayList<>();

  @Option(
      names = "--master",
      paramLabel = "URL",
      description = "The Spark master (default: local[*]).")
  private @Nullable String master;

  Study study() {
    Preload.await();
    return StudyRun.read(file, overrides);
  }

  SparkSetup spark() {
    return SparkSetup.of(master);
  }
}
