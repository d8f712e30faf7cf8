package org.example;

import org.apache.spark.sql.SparkSession;
import org.spindrift.api.Results;
import org.spindrift.api.Spindrift;

/** Runs an experiment on this program's own session. Its arguments are FILE.conf and DIR. */
public final class RunExperiment {
  private RunExperiment() {}

  public static void main(String[] arguments) {
    SparkSession spark = SparkSession.builder().appName("lorenz63").getOrCreate();
    try {
      Results results = Spindrift.experiment(arguments[0]).run(spark, arguments[1]);
      spark.read().parquet(results.table("summary")).select("method", "rmse").show();
    } finally {
      spark.stop();
    }
  }
}
