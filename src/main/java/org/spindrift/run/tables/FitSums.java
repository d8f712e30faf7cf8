package org.spindrift.run.tables;

import java.util.Arrays;
import org.spindrift.io.parquet.TableWriter;
import org.spindrift.observation.placed.PlacedFit;
import org.spindrift.observation.placed.PlacedValues;
import org.spindrift.observation.placed.ValueStatus;

/** Where each sum over one sensor's values in one bin of depth lies, and the row that they make. */
final class FitSums {
  /** The counts of the statuses come first. Each stage then sums errors, squares and variances. */
  private static final int FORECAST = ValueStatus.values().length;

  private static final int ANALYSIS = FORECAST + 3;
  private static final int ANALYSED = ANALYSIS + 3;
  private static final int STATED = ANALYSED + 1;
  private static final int PRODUCTS = STATED + 1;
  static final int SIZE = PRODUCTS + 1;

  private FitSums() {}

  /** Where a status is counted, in the order of the table's columns. */
  static int index(ValueStatus status) {
    return switch (status) {
      case USED -> 0;
      case REJECTED -> 1;
      case WITHHELD -> 2;
      case OUTSIDE -> 3;
      case LAND -> 4;
      case MERGED -> 5;
    };
  }

  /** Adds value {@code k} to the sums that begin {@code at}. */
  static void add(double[] sums, int at, PlacedFit fit, int k) {
    PlacedValues values = fit.values();
    sums[at + index(values.statuses()[k])]++;
    if (values.statuses()[k] == ValueStatus.USED) {
      double before = fit.forecast().mean()[k] - values.values()[k];
      double after = fit.analysis().mean()[k] - values.values()[k];
      addStage(sums, at + FORECAST, before, fit.forecast().variance()[k]);
      sums[at + STATED] += values.variances()[k];
      if (!Double.isNaN(after)) {
        addStage(sums, at + ANALYSIS, after, fit.analysis().variance()[k]);
        sums[at + ANALYSED]++;
        sums[at + PRODUCTS] += before * after;
      }
    }
  }

  private static void addStage(double[] sums, int at, double error, double variance) {
    sums[at] += error;
    sums[at + 1] += error * error;
    sums[at + 2] += variance;
  }

  static boolean isEmpty(double[] sums, int at) {
    return Arrays.stream(sums, at, at + FORECAST).sum() == 0;
  }

  /** Ends a row of the fits table. The estimate of the error is Desroziers et al. (2005), eq. 3. */
  static void write(TableWriter rows, double[] sums, int at) {
    for (int status = 0; status < FORECAST; status++) {
      rows.add((long) sums[at + status]);
    }
    double used = sums[at + index(ValueStatus.USED)];
    double analysed = sums[at + ANALYSED];
    writeStage(rows, sums, at + FORECAST, used);
    writeStage(rows.add((long) analysed), sums, at + ANALYSIS, analysed);
    double variance = sums[at + PRODUCTS] / analysed;
    rows.put(Math.sqrt(sums[at + STATED] / used)).put(Math.sqrt(variance)).put(variance);
  }

  private static void writeStage(TableWriter rows, double[] sums, int at, double count) {
    rows.put(sums[at] / count).put(Math.sqrt(sums[at + 1] / count));
    rows.put(Math.sqrt(sums[at + 2] / count));
  }
}
