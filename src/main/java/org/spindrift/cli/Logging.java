package org.spindrift.cli;

import static java.util.Objects.requireNonNull;

import io.netty.util.internal.logging.InternalLoggerFactory;
import io.netty.util.internal.logging.Slf4JLoggerFactory;
import java.net.URI;
import org.apache.logging.log4j.core.LoggerContext;
import org.spindrift.spark.SparkSetup;

/**
 * Keeps Spark's, Hadoop's and Parquet's logs out of sight, unless SPINDRIFT_LOG names a level. A
 * log4j configuration that the user or the cluster gave is left alone.
 */
final class Logging {
  private static final String PROPERTY = "log4j2.configurationFile";

  private Logging() {}

  static boolean isVerbose() {
    return System.getenv("SPINDRIFT_LOG") != null;
  }

  static void configure() {
    if (System.getProperty(PROPERTY) != null
        || System.getProperty("log4j.configurationFile") != null) {
      return;
    }
    String own = requireNonNull(Logging.class.getResource("log4j2.properties")).toString();
    if (System.getProperty("spark.submit.deployMode") != null) {
      SparkSetup.initialiseLogging();
      // Each class loader has its own log4j context; Spark logs through that of log4j's loader.
      LoggerContext spark =
          LoggerContext.getContext(LoggerContext.class.getClassLoader(), false, null);
      String source = spark.getConfiguration().getConfigurationSource().getLocation();
      if (source == null || source.endsWith("log4j2-defaults.properties")) {
        spark.setConfigLocation(URI.create(own));
      }
    } else if (isVerbose()) {
      System.setProperty(PROPERTY, own);
    } else {
      // Setting log4j up only to log nothing would take a tenth of the start-up.
      System.setProperty("slf4j.provider", "org.slf4j.helpers.NOP_FallbackServiceProvider");
      System.setProperty("slf4j.internal.verbosity", "ERROR");
      InternalLoggerFactory.setDefaultFactory(Slf4JLoggerFactory.INSTANCE);
    }
  }
}
