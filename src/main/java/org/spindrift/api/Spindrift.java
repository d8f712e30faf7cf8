package org.spindrift.api;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.spindrift.io.CompletedResult;
import org.spindrift.io.files.Location;
import org.spindrift.run.Failure;
import org.spindrift.run.StudyRun;
import org.spindrift.run.store.ResultFolder;
import org.spindrift.spark.SparkSetup;

/**
 * A run of an experiment file. It is immutable: each option returns a new one.
 *
 * <pre>{@code
 * Results results = Spindrift.experiment("nile.conf").set("model.noise", "1500").run(spark, "out");
 * spark.read().parquet(results.table("summary")).show();
 * }</pre>
 */
public final class Spindrift {
  private final String file;
  private final List<String> overrides;
  private final ResultFolder.Mode mode;

  private Spindrift(String file, List<String> overrides, ResultFolder.Mode mode) {
    this.file = file;
    this.overrides = overrides;
    this.mode = mode;
  }

  /** The experiment in a file, given as a path on this machine or as a Hadoop URI. */
  public static Spindrift experiment(String file) {
    return new Spindrift(requireNonNull(file), List.of(), ResultFolder.Mode.NEW);
  }

  /** Overrides a key, as {@code --set KEY=VALUE} does. A later value wins. */
  public Spindrift set(String key, String value) {
    String override = requireNonNull(key) + "=" + requireNonNull(value);
    return new Spindrift(
        file, Stream.concat(overrides.stream(), Stream.of(override)).toList(), mode);
  }

  /** Replaces an earlier result, as {@code --overwrite} does. It undoes {@link #resume}. */
  public Spindrift overwrite() {
    return new Spindrift(file, overrides, ResultFolder.Mode.OVERWRITE);
  }

  /** Continues from the last checkpoint, as {@code --resume} does. It undoes {@link #overwrite}. */
  public Spindrift resume() {
    return new Spindrift(file, overrides, ResultFolder.Mode.RESUME);
  }

  /**
   * Runs to the end, and prints nothing. The session stays running, with its settings as they were.
   * On a cluster its executors need Spindrift's jar.
   *
   * @param spark a session with a SparkContext, so not one of Spark Connect
   * @param folder the result folder: a Hadoop URI, or a path that every executor sees
   * @throws SpindriftException if the run is refused or fails
   */
  public Results run(SparkSession spark, String folder) {
    requireNonNull(folder);
    SparkSetup setup = SparkSetup.borrowing(spark.sparkContext());
    try {
      Location out = Location.of(folder);
      List<String> warnings =
          new StudyRun(StudyRun.read(file, overrides), setup, out, mode)
              .run(new StudyRun.Listener() {});
      return new Results(
          Location.isUri(out.toString())
              ? out.toString()
              : "file:" + Path.of(out.toString()).toAbsolutePath(),
          CompletedResult.open(out).manifest().tables().keySet().stream().sorted().toList(),
          warnings);
    } catch (RuntimeException e) {
      Failure failure = Failure.of(e);
      throw new SpindriftException(failure.message(), failure.kind() == Failure.Kind.BAD_INPUT, e);
    }
  }
}
