package org.spindrift.run.tables;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Blocks;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.Diagnostics;
import org.spindrift.method.Estimate;
import org.spindrift.observation.placed.PlacedFit;
import org.spindrift.observation.placed.PlacedSource;
import org.spindrift.run.cycle.BeliefView;
import org.spindrift.run.cycle.CycleData;
import org.spindrift.run.cycle.CycleListener;
import org.spindrift.run.cycle.CycleResult;
import org.spindrift.run.cycle.MemberLoss;
import org.spindrift.run.score.Scores;
import org.spindrift.run.store.ScoreSums;
import org.spindrift.run.store.ScoreSums.Sum;

/** Sums one run's scores against the truth and against a reference, and has its rows written. */
public final class RunScorer implements CycleListener {
  private final RunRows rows;
  private final SkillScorer skill;
  private final @Nullable PlacedScorer placed;
  private final @Nullable List<double[]> means;
  private final List<double[]> reference;
  private final ScoreSums sums;
  private double[] ranks;

  /** This cycle's, if its members are to be written. */
  private @Nullable Estimate forecastMembers;

  /**
   * Goes on from the sums so far.
   *
   * @param means gains the run's own analysis means, if it is a reference
   * @param reference the analysis means that it is measured against; empty for none
   */
  public RunScorer(
      ScoreSums from, RunRows rows, @Nullable List<double[]> means, List<double[]> reference) {
    this.rows = rows;
    this.means = means;
    this.reference = reference;
    double[] moments = Arrays.copyOf(from.parameterMoments(), 2 * rows.augmentedKeys().size());
    sums = new ScoreSums(from.sums(), from.ranks(), from.skill(), moments);
    ranks = from.ranks().clone();
    skill = new SkillScorer(from.skill().clone(), rows);
    PlacedSource source = rows.experiment().schedule().placed();
    placed = source == null ? null : new PlacedScorer(rows, source);
  }

  public ScoreSums sums() {
    return new ScoreSums(sums.sums(), ranks, skill.sums(), sums.parameterMoments());
  }

  private boolean isScored(CycleData data) {
    return data.cycle() > rows.experiment().schedule().burnIn();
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
  public void fitted(CycleData data, Blocks<PlacedFit> fits) {
    requireNonNull(placed).fitted(data, fits);
  }

  @Override
  public void analysed(CycleData data, CycleResult result) {
    double departure = compare(data, result.estimate());
    skill.analysed(data, result.analysis());
    if (placed != null) {
      placed.analysed(data, result, skill, sums);
    }
    Diagnostics diagnostics = result.diagnostics();
    sums.add(Sum.LOG_LIKELIHOOD, diagnostics.logLikelihood());
    sums.add(Sum.REJECTED, result.rejected().cardinality());
    Diagnostics.Genealogy genealogy = diagnostics.genealogy();
    sums.set(Sum.LAST_ANCESTORS, genealogy == null ? Double.NaN : genealogy.ancestors());
    Diagnostics.Minimisation minimisation = diagnostics.minimisation();
    sums.add(Sum.WINDOWS, minimisation == null ? 0 : 1);
    sums.add(Sum.UNCONVERGED, minimisation == null || minimisation.converged() ? 0 : 1);
    if (!rows.augmentedKeys().isEmpty()) {
      double[] moments =
          Vectors.concat(diagnostics.parameters().mean(), diagnostics.parameters().variance());
      System.arraycopy(moments, 0, sums.parameterMoments(), 0, moments.length);
    }
    if (isScored(data) && result.analysis() != null) {
      add(result.scores(), departure);
    }
    rows.analysed(data, result, departure);
    if (forecastMembers != null && forecastMembers.hasMembers()) {
      rows.members(data, "forecast", forecastMembers);
      rows.members(data, "analysis", result.estimate());
    }
    forecastMembers = null;
  }

  /** The squared distance from the reference's mean. */
  private double compare(CycleData data, Estimate estimate) {
    double[] theirs = reference.isEmpty() ? new double[0] : reference.get(data.cycle() - 1);
    double[] mean = means == null && theirs.length == 0 ? theirs : estimate.moments().mean();
    if (means != null) {
      means.add(mean);
    }
    if (theirs.length == 0 || mean.length == 0) {
      return Double.NaN;
    }
    double[] difference = Vectors.plus(mean, -1, theirs);
    sums.set(Sum.LAST_REFERENCE_DIFFERENCE, difference[0]);
    return Vectors.dot(difference, difference);
  }

  private void add(Scores scores, double departure) {
    int dimension = rows.experiment().dimension();
    sums.add(Sum.SCORED, 1);
    sums.add(Sum.SQUARED_ERROR, scores.squaredError());
    sums.add(Sum.RMSE, Math.sqrt(scores.squaredError() / dimension));
    sums.add(Sum.SPREAD, Math.sqrt(scores.variance() / dimension));
    sums.add(Sum.CRPS, scores.crps() / dimension);
    if (!Double.isNaN(departure)) {
      sums.add(Sum.COMPARED, 1);
      sums.add(Sum.REFERENCE_ERROR, departure);
    }
    ranks =
        ranks.length < scores.ranks().length ? Arrays.copyOf(ranks, scores.ranks().length) : ranks;
    for (int bin = 0; bin < scores.ranks().length; bin++) {
      ranks[bin] += scores.ranks()[bin];
    }
  }

  @Override
  public void smoothed(CycleData data, BeliefView<?> smoothed) {
    Moments moments = smoothed.estimate().moments();
    sums.add(Sum.SMOOTHED, 1);
    double[] truth = data.truth();
    if (truth.length > 0 && isScored(data)) {
      double[] errors = Vectors.plus(moments.mean(), -1, truth);
      double squared = Vectors.dot(errors, errors);
      sums.add(Sum.SMOOTHED_SCORED, 1);
      sums.add(Sum.SMOOTHED_SQUARED_ERROR, squared);
      sums.add(Sum.SMOOTHED_RMSE, Math.sqrt(squared / truth.length));
    }
    skill.smoothed(data, smoothed);
    rows.states(data, "smoothed", moments);
  }

  @Override
  public void observed(CycleData part, BitSet rejected, BitSet leftOut) {
    skill.analysed(part, null);
    sums.add(Sum.REJECTED, rejected.cardinality());
    rows.observations(rows.key(part), part.observed(), rejected, leftOut);
  }

  @Override
  public void lost(CycleData data, MemberLoss loss) {
    rows.loss(data, loss);
  }

  @Override
  public void extrapolated(CycleData data, Moments forecast) {
    rows.states(data, "forecast", forecast);
  }
}
