package org.spindrift.run;

import java.util.BitSet;
import java.util.List;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.Diagnosis;
import org.spindrift.method.Extras;
import org.spindrift.method.Scores;
import org.spindrift.observation.BaselineForecasts;
import org.spindrift.observation.Sensor;
import org.spindrift.run.cycle.CycleData;
import org.spindrift.run.cycle.CycleListener;
import org.spindrift.run.store.ScoreSums;

/** Scores one run against the truth, a reference and withheld values, and has its rows written. */
final class RunScorer implements CycleListener {
  /** In the order of a tally's sums of skill. */
  static final List<String> STAGES =
      List.of("forecast", "analysis", "smoothed", "next-frame", "persistence", "uniform-shift");

  private static final int NEXT_FRAME = STAGES.indexOf("next-frame");

  /** Half the width of a normal 95% interval, in deviations. */
  private static final double INTERVAL = 1.959963984540054;

  private final Job job;
  private final RunRows rows;
  private final List<double[]> means;
  private final List<double[]> reference;
  private ScoreSums tally;

  /**
   * @param means the run's own analysis means so far, if it is a reference
   * @param reference the analysis means that it is measured against; empty for none
   */
  RunScorer(Job job, ScoreSums from, RunRows rows, List<double[]> means, List<double[]> reference) {
    this.job = job;
    this.rows = rows;
    this.means = means;
    this.reference = reference;
    tally = from.grown(0, 0, 2 * job.riders().size());
  }

  ScoreSums tally() {
    return tally;
  }

  double[][] means() {
    return means.toArray(double[][]::new);
  }

  private boolean isScored(CycleData feed) {
    return feed.cycle() > job.experiment().schedule().burnIn();
  }

  @Override
  public void analysed(CycleData feed, Diagnosis diagnosis, BitSet rejected) {
    double departure = Double.NaN;
    if (job.isReference() || !reference.isEmpty() || !feed.withheld().isEmpty()) {
      Diagnosis.Estimate whole = diagnosis.gather();
      departure = compare(feed, whole.analysis().mean());
      verify(feed, 0, whole.forecast());
      verify(feed, 1, whole.analysis());
    }
    forecastFrames(feed, diagnosis);
    Extras extras = diagnosis.extras();
    tally.add(ScoreSums.Sum.LOG_LIKELIHOOD, diagnosis.logLikelihood());
    tally.add(ScoreSums.Sum.REJECTED, rejected.cardinality());
    Extras.Genealogy genealogy = extras.genealogy();
    tally.set(ScoreSums.Sum.LAST_ANCESTORS, genealogy == null ? Double.NaN : genealogy.ancestors());
    Extras.Descent descent = extras.descent();
    tally.add(ScoreSums.Sum.WINDOWS, descent == null ? 0 : 1);
    tally.add(ScoreSums.Sum.UNCONVERGED, descent == null || descent.converged() ? 0 : 1);
    if (!job.riders().isEmpty()) {
      double[] moments = Vectors.concat(extras.parameters().mean(), extras.parameters().variance());
      System.arraycopy(moments, 0, tally.riders(), 0, moments.length);
    }
    if (isScored(feed) && diagnosis.scores().exist()) {
      score(diagnosis.scores(), departure);
    }
    rows.analysed(feed, diagnosis, rejected, departure);
  }

  /** The squared distance from the reference's mean. */
  private double compare(CycleData feed, double[] mean) {
    if (job.isReference()) {
      means.add(mean);
    }
    double[] theirs = reference.isEmpty() ? new double[0] : reference.get(feed.cycle() - 1);
    if (theirs.length == 0 || mean.length == 0) {
      return Double.NaN;
    }
    double[] apart = Vectors.plus(mean, -1, theirs);
    tally.set(ScoreSums.Sum.LAST_DEPARTURE, apart[0]);
    return Vectors.dot(apart, apart);
  }

  private void score(Scores scores, double departure) {
    int dimension = job.experiment().dimension();
    tally.add(ScoreSums.Sum.SCORED, 1);
    tally.add(ScoreSums.Sum.SQUARED_ERROR, scores.squaredError());
    tally.add(ScoreSums.Sum.RMSE, Math.sqrt(scores.squaredError() / dimension));
    tally.add(ScoreSums.Sum.SPREAD, Math.sqrt(scores.variance() / dimension));
    tally.add(ScoreSums.Sum.CRPS, scores.crps() / dimension);
    if (!Double.isNaN(departure)) {
      tally.add(ScoreSums.Sum.COMPARED, 1);
      tally.add(ScoreSums.Sum.REFERENCE_ERROR, departure);
    }
    int[] ranks = scores.ranks();
    if (ranks.length > tally.ranks().length) {
      tally = tally.grown(ranks.length, 0, 0);
    }
    for (int bin = 0; bin < ranks.length; bin++) {
      tally.ranks()[bin] += ranks[bin];
    }
  }

  @Override
  public void smoothed(CycleData feed, Moments moments) {
    tally.add(ScoreSums.Sum.SMOOTHED, 1);
    double[] truth = feed.truth();
    if (truth.length > 0 && isScored(feed)) {
      double[] errors = Vectors.plus(moments.mean(), -1, truth);
      double squared = Vectors.dot(errors, errors);
      tally.add(ScoreSums.Sum.SMOOTHED_SCORED, 1);
      tally.add(ScoreSums.Sum.SMOOTHED_SQUARED_ERROR, squared);
      tally.add(ScoreSums.Sum.SMOOTHED_RMSE, Math.sqrt(squared / truth.length));
    }
    verify(feed, 2, moments);
    rows.smoothed(feed, moments, truth);
  }

  @Override
  public boolean wantsMembers(int cycle) {
    return rows.hasMembers(cycle);
  }

  @Override
  public void predicted(CycleData feed, Diagnosis diagnosis) {
    rows.predicted(feed, diagnosis);
  }

  /** Scores one stage's estimate against the cycle's withheld values. */
  private void verify(CycleData feed, int stage, Moments state) {
    BitSet withheld = feed.withheld();
    if (withheld.isEmpty() || state.mean().length == 0) {
      return;
    }
    List<Sensor> sensors = job.experiment().sensors();

    Moments expected = feed.expect(state);
    double[] values = feed.values();
    for (int k = 0; k < sensors.size(); k++) {
      Sensor instrument = sensors.get(k);
      for (int i = withheld.nextSetBit(instrument.first());
          i >= 0 && i < instrument.end();
          i = withheld.nextSetBit(i + 1)) {
        double error = expected.mean()[i] - values[i];
        if (!Double.isNaN(error)) {
          count(k, stage, error, expected.variance()[i]);
          rows.withheld(feed, instrument, i, STAGES.get(stage), values[i], expected);
        }
      }
    }
  }

  /**
   * Scores each advected frame's forecast, which has not seen it, and two baselines on its cells.
   */
  private void forecastFrames(CycleData feed, Diagnosis diagnosis) {
    List<Sensor> sensors = job.experiment().sensors();
    for (int k = 0; k < sensors.size(); k++) {
      BaselineForecasts frames = sensors.get(k).baselines();
      if (frames == null || !frames.isScored(feed.time())) {
        continue;
      }
      Moments state = diagnosis.gather().forecast();
      if (state.mean().length == 0) {
        return;
      }
      Moments expected = feed.expect(state);
      double[] values = feed.values();
      double[] persisted = frames.persistence(feed.time());
      double[] shifted = frames.uniformShift(feed.time());
      for (int i = 0; i < persisted.length; i++) {
        int at = sensors.get(k).first() + i;
        double error = expected.mean()[at] - values[at];
        if (!Double.isNaN(error)) {
          count(k, NEXT_FRAME, error, expected.variance()[at]);
          count(k, NEXT_FRAME + 1, persisted[i] - values[at], Double.NaN);
          count(k, NEXT_FRAME + 2, shifted[i] - values[at], Double.NaN);
        }
      }
    }
  }

  private void count(int instrument, int stage, double error, double variance) {
    if (tally.skill().length == 0) {
      tally = tally.grown(0, place(job.experiment().sensors().size(), 0), 0);
    }
    // A NaN variance makes the sum, and so the coverage, NaN too.
    double margin = INTERVAL * Math.sqrt(variance) - Math.abs(error);
    double[] sums = {1, error, error * error, Double.isNaN(margin) ? margin : margin >= 0 ? 1 : 0};
    for (int sum = 0; sum < sums.length; sum++) {
      tally.skill()[place(instrument, stage) + sum] += sums[sum];
    }
  }

  /** Where a sensor's sums of skill begin for a stage. */
  static int place(int instrument, int stage) {
    return (instrument * STAGES.size() + stage) * ScoreSums.SKILL_SUMS;
  }
}
