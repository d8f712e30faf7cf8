package org.spindrift.spark;

import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.network.util.JavaUtils;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Engine;
import org.spindrift.settings.InputException;

/**
 * The Spark master of a run, and the settings that suit Spindrift's many short jobs.
 *
 * @param isChosen whether the user named the master, and so expects the work to run on it
 * @param borrowed a caller's context, which is used as it is and left running
 */
public record SparkSetup(String master, boolean isChosen, @Nullable SparkContext borrowed) {
  private static final String EVERY_CORE = "local[*]";
  private static final Pattern LOCAL =
      Pattern.compile("local(?:\\[([1-9][0-9]{0,3}|\\*)(?:\\s*,\\s*[0-9]{1,4})?])?");
  private static final Pattern CLUSTER = Pattern.compile("yarn|(?:spark|k8s)://.+");

  /** The user's own settings win over these. */
  private static final Map<String, String> DEFAULTS =
      Map.ofEntries(
          Map.entry("spark.ui.showConsoleProgress", "false"),
          // The driver remembers finished jobs even without a web page to show them on.
          Map.entry("spark.ui.retainedJobs", "50"),
          Map.entry("spark.ui.retainedStages", "100"),
          Map.entry("spark.ui.retainedTasks", "2000"),
          // Each stage is broadcast, and freed only when the driver collects its garbage.
          Map.entry("spark.cleaner.periodicGC.interval", "1min"),
          Map.entry("spark.broadcast.blockSize", "256k"),
          // Random doubles do not compress.
          Map.entry("spark.shuffle.compress", "false"),
          Map.entry("spark.shuffle.spill.compress", "false"),
          Map.entry("spark.rdd.compress", "false"),
          Map.entry("spark.shuffle.file.buffer", "256k"));

  private static final Map<String, String> EMBEDDED =
      Map.ofEntries(
          Map.entry("spark.ui.enabled", "false"),
          Map.entry("spark.driver.host", "127.0.0.1"),
          Map.entry("spark.driver.bindAddress", "127.0.0.1"),
          Map.entry("spark.io.mode.default", "NIO"),
          Map.entry("spark.driver.maxResultSize", "0"),
          // Nothing crosses a network.
          Map.entry("spark.broadcast.compress", "false"),
          Map.entry("spark.broadcast.checksum", "false"),
          Map.entry("spark.shuffle.checksum.enabled", "false"),
          Map.entry("spark.metrics.staticSources.enabled", "false"),
          Map.entry("spark.metrics.executorMetricsSource.enabled", "false"),
          Map.entry("spark.metrics.appStatusSource.enabled", "false"));

  /**
   * Under spark-submit, Spark restores its default logging at its first message. This triggers that
   * now, before ours is set up.
   */
  public static void initialiseLogging() {
    new SparkConf(false).initializeLogIfNecessary(false, true);
  }

  /** The flag's master, or else that of spark-submit, or else every core of this machine. */
  public static SparkSetup of(@Nullable String flag) {
    String master = flag != null ? flag : System.getProperty("spark.master");
    if (flag != null && !LOCAL.matcher(flag).matches() && !CLUSTER.matcher(flag).matches()) {
      throw new InputException(
          "--master %s is not a Spark master; use local[N], spark://HOST:PORT, yarn or k8s://URL"
              .formatted(flag));
    }
    return new SparkSetup(Objects.requireNonNullElse(master, EVERY_CORE), master != null, null);
  }

  public static SparkSetup borrowing(SparkContext context) {
    if (context.isStopped()) {
      throw new IllegalStateException("the Spark session has been stopped");
    }
    return new SparkSetup(context.master(), true, context);
  }

  private String setting(String key, String fallback) {
    return borrowed == null
        ? System.getProperty(key, fallback)
        : borrowed.getConf().get(key, fallback);
  }

  /** Spark refuses a malformed number itself, when it starts. */
  private int count(String key, int fallback) {
    String text = setting(key, "").strip();
    return text.matches("[0-9]{1,9}") ? Integer.parseInt(text) : fallback;
  }

  boolean isLocal() {
    return LOCAL.matcher(master).matches();
  }

  /** The capacity as far as it is known before Spark starts. A cluster may grant other cores. */
  public Engine.Capacity expected() {
    Matcher local = LOCAL.matcher(master);
    if (local.matches()) {
      String cores = Objects.requireNonNullElse(local.group(1), "1");
      return Engine.Capacity.local(
          cores.equals("*") ? Runtime.getRuntime().availableProcessors() : Integer.parseInt(cores));
    }
    return cluster(Math.max(coresPerExecutor(), askedCores()));
  }

  Engine.Capacity cluster(int cores) {
    String memory = setting("spark.executor.memory", "1g");
    return new Engine.Capacity(
        cores, coresPerExecutor(), JavaUtils.byteStringAsMb(memory) << 20, true);
  }

  private int coresPerExecutor() {
    return count("spark.executor.cores", 1);
  }

  /** Zero if the user left it to the cluster. */
  int askedCores() {
    return count("spark.cores.max", count("spark.executor.instances", 0) * coresPerExecutor());
  }

  SparkConf conf() {
    SparkConf conf = new SparkConf().setMaster(master).setIfMissing("spark.app.name", "spindrift");
    DEFAULTS.forEach(conf::setIfMissing);
    if (isLocal()) {
      EMBEDDED.forEach(conf::setIfMissing);
    }
    // Kryo cannot rebuild records and lambdas on every JVM.
    return conf.set("spark.serializer", "org.apache.spark.serializer.JavaSerializer");
  }
}
