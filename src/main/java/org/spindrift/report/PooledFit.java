package org.spindrift.report;

import java.util.Arrays;
import java.util.List;

/** Rows of the fits table, pooled as if their values had been in one. */
record PooledFit(double[] sums) {
  static final List<String> STATUSES =
      List.of("used", "rejected", "withheld", "outside", "land", "merged");

  /** The counts come first, and then the statistics of the used values and of the analysed ones. */
  static final List<String> COLUMNS =
      List.of(
          (String.join(" ", STATUSES)
                  + " analysed forecast_bias forecast_rmse forecast_spread stated_error"
                  + " analysis_bias analysis_rmse analysis_spread desroziers_variance")
              .split(" "));

  private static final int ANALYSED = COLUMNS.indexOf("analysed");
  private static final int FIRST_OF_ANALYSIS = COLUMNS.indexOf("analysis_bias");

  PooledFit() {
    this(new double[COLUMNS.size()]);
  }

  /** From the cells of a row's {@link #COLUMNS}. */
  static PooledFit of(double[] cells) {
    double[] sums = Arrays.copyOf(cells, COLUMNS.size());
    for (int k = ANALYSED + 1; k < sums.length; k++) {
      double count = cells[countOf(k)];
      sums[k] = count == 0 ? 0 : count * cells[k] * (isRoot(k) ? cells[k] : 1);
    }
    return new PooledFit(sums);
  }

  private static int countOf(int column) {
    return column < FIRST_OF_ANALYSIS ? 0 : ANALYSED;
  }

  private static boolean isRoot(int column) {
    return !COLUMNS.get(column).endsWith("bias") && !COLUMNS.get(column).endsWith("variance");
  }

  PooledFit plus(PooledFit other) {
    double[] both = new double[sums.length];
    Arrays.setAll(both, k -> sums[k] + other.sums[k]);
    return new PooledFit(both);
  }

  /** What a column of the fits table would hold. */
  double get(String column) {
    if (column.equals("desroziers_error")) {
      return Math.sqrt(get("desroziers_variance"));
    }
    int k = COLUMNS.indexOf(column);
    double mean = k <= ANALYSED ? sums[k] : sums[k] / sums[countOf(k)];
    return k > ANALYSED && isRoot(k) ? Math.sqrt(mean) : mean;
  }

  long count(String column) {
    return (long) get(column);
  }
}
