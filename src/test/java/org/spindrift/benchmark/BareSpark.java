package org.spindrift.benchmark;

import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** Starts a local Spark context, runs a number of empty jobs on two partitions, and stops it. */
public final class BareSpark {
  private BareSpark() {}

  public static void main(String[] arguments) {
    SparkConf conf =
        new SparkConf()
            .setMaster("local[*]")
            .setAppName("bare")
            .set("spark.ui.enabled", "false")
            .set("spark.driver.host", "127.0.0.1");
    try (JavaSparkContext spark = new JavaSparkContext(conf)) {
      long start = System.nanoTime();
      for (int left = Integer.parseInt(arguments[0]); left > 0; left--) {
        spark.parallelize(List.of(0, 1), 2).collect();
      }
      System.out.println("milliseconds=" + (System.nanoTime() - start) / 1_000_000);
    }
  }
}
