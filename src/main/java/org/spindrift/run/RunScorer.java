package org.spindrift.run;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.Diagnostics;
import org.spindrift.method.Estimate;
import org.spindrift.run.cycle.BeliefView;
import org.spindrift.run.cycle.CycleData;
import org.spindrift.run.cycle.CycleListener;
import org.spindrift.run.cycle.CycleResult;
import org.spindrift.run.score.Scores;
import org.spindrift.run.store.ScoreSums;

/** Sums one run's scores against the truth and against a reference, and has its rows written. */
final class RunScorer implements CycleListener {
  private final Job job;
  private final RunRows rows;
  private final SkillScorer skill;
  private final List<double[]> means;
  private final List<double[]> reference;
  private ScoreSums sums;

  /** This cycle's, if its members are to be written. */
  private @Nullable Estimate forecastMembers;

  /**
   * Goes on from the sums so far.
   *
   * @param means the run's own analysis means so far, if it is a reference
   * @param reference the analysis means that it is measured against; empty for none
   */
  RunScorer(Job job, ScoreSums from, RunRows rows, List<double[]> means, List<double[]> reference) {
    this.job = job;
    this.rows = rows;
    this.means = means;
    this.reference = reference;
    sums = from.grown(0, 0, 2 * job.riders().size());
    skill = new SkillScorer(job.experiment().sensors(), sums.skill(), rows);
  }

  ScoreSums sums() {
    return new ScoreSums(sums.sums(), sums.ranks(), skill.sums(), sums.parameterMoments());
  }

  double[][] means() {
    return means.toArray(double[][]::new);
  }

  private boolean isScored(CycleData data) {
    return data.cycle() > job.experiment().schedule().burnIn();
  }

  @Override
  public boolean readsForecast(CycleData data) {
    return rows.hasMembers(data.cycle()) || skill.readsForecast(data);
  }

  @Override
  public void forecast(CycleData data, BeliefView<?> forecast) {
    skill.forecast(data, forecast);
    forecastMembers = rows.hasMembers(data.cycle()) ? forecast.estimate() : null;
  }

  @Override
  public void analysed(CycleData data, CycleResult result) {
    double departure =
        job.isReference() || !reference.isEmpty()
            ? compare(data, result.estimate().moments().mean())
            : Double.NaN;
    skill.analysed(data, result.analysis());
    Diagnostics diagnostics = result.diagnostics();
    sums.add(ScoreSums.Sum.LOG_LIKELIHOOD, diagnostics.logLikelihood());
    sums.add(ScoreSums.Sum.REJECTED, result.rejected().cardinality());
    Diagnostics.Genealogy genealogy = diagnostics.genealogy();
    sums.set(ScoreSums.Sum.LAST_ANCESTORS, genealogy == null ? Double.NaN : genealogy.ancestors());
    Diagnostics.Minimisation minimisation = diagnostics.minimisation();
    sums.add(ScoreSums.Sum.WINDOWS, minimisation == null ? 0 : 1);
    sums.add(ScoreSums.Sum.UNCONVERGED, minimisation == null || minimisation.converged() ? 0 : 1);
    if (!job.riders().isEmpty()) {
      double[] moments =
          Vectors.concat(diagnostics.parameters().mean(), diagnostics.parameters().variance());
      System.arraycopy(moments, 0, sums.parameterMoments(), 0, moments.length);
    }
    if (isScored(data) && result.analysis() != null) {
      add(result.scores(), departure);
    }
    rows.analysed(data, result, departure);
    if (forecastMembers != null) {
      rows.members(data, forecastMembers, result.estimate());
      forecastMembers = null;
    }
  }

  /** The squared distance from the reference's mean. */
  private double compare(CycleData data, double[] mean) {
    if (job.isReference()) {
      means.add(mean);
    }
    double[] theirs = reference.isEmpty() ? new double[0] : reference.get(data.cycle() - 1);
    if (theirs.length == 0 || mean.length == 0) {
      return Double.NaN;
    }
    double[] difference = Vectors.plus(mean, -1, theirs);
    sums.set(ScoreSums.Sum.LAST_REFERENCE_DIFFERENCE, difference[0]);
    return Vectors.dot(difference, difference);
  }

  private void add(Scores scores, double departure) {
    int dimension = job.experiment().dimension();
    sums.add(ScoreSums.Sum.SCORED, 1);
    sums.add(ScoreSums.Sum.SQUARED_ERROR, scores.squaredError());
    sums.add(ScoreSums.Sum.RMSE, Math.sqrt(scores.squaredError() / dimension));
    sums.add(ScoreSums.Sum.SPREAD, Math.sqrt(scores.variance() / dimension));
    sums.add(ScoreSums.Sum.CRPS, scores.crps() / dimension);
    if (!Double.isNaN(departure)) {
      sums.add(ScoreSums.Sum.COMPARED, 1);
      sums.add(ScoreSums.Sum.REFERENCE_ERROR, departure);
    }
    int[] ranks = scores.ranks();
    if (ranks.length > sums.ranks().length) {
      sums = sums.grown(ranks.length, 0, 0);
    }
    for (int bin = 0; bin < ranks.length; bin++) {
      sums.ranks()[bin] += ranks[bin];
    }
  }

  @Override
  public void smoothed(CycleData data, BeliefView<?> smoothed) {
    Moments moments = smoothed.estimate().moments();
    sums.add(ScoreSums.Sum.SMOOTHED, 1);
    double[] truth = data.truth();
    if (truth.length > 0 && isScored(data)) {
      double[] errors = Vectors.plus(moments.mean(), -1, truth);
      double squared = Vectors.dot(errors, errors);
      sums.add(ScoreSums.Sum.SMOOTHED_SCORED, 1);
      sums.add(ScoreSums.Sum.SMOOTHED_SQUARED_ERROR, squared);
      sums.add(ScoreSums.Sum.SMOOTHED_RMSE, Math.sqrt(squared / truth.length));
    }
    skill.smoothed(data, smoothed);
    rows.states(data, "smoothed", moments);
  }

  @Override
  public void extrapolated(CycleData data, Moments forecast) {
    rows.states(data, "forecast", forecast);
  }
}
