package org.spindrift.method.particle;

import java.util.Arrays;
import java.util.List;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.random.RandomStream;
import org.spindrift.method.LogWeights;
import org.spindrift.observation.Observations;

/** A bootstrap filter for one parent's noise, with the components in the place of time. */
final class InnerFilter {
  private final MarkovNoise chain;
  private final List<Observations> sites;
  private final double[][] noises;
  private final LogWeights[] weights;
  private final double[][] frame;
  private final int width;

  InnerFilter(MarkovNoise chain, List<Observations> sites, int width) {
    this.chain = chain;
    this.sites = sites;
    this.width = width;
    noises = Rows.zeros(sites.size(), width);
    weights = new LogWeights[sites.size()];
    frame = BlockObservations.frame(sites.size(), width);
  }

  /** Answers the log of an unbiased estimate of p(y | drifted). */
  double run(double[] drifted, RandomStream random) {
    double logLikelihood = 0;
    for (int i = 0; i < drifted.length; i++) {
      double link = chain.links()[i];
      Arrays.fill(noises[i], 0);
      // Without a link no particle depends on its ancestor, so there is nothing to resample.
      if (link != 0) {
        int[] ancestors = AncestorIndices.systematic(weights[i - 1].relative(), width, random);
        for (int j = 0; j < width; j++) {
          noises[i][j] = link * noises[i - 1][ancestors[j]];
        }
      }
      random.addNormals(noises[i], chain.deviations()[i]);
      weights[i] = LogWeights.equal(width, width);
      if (!sites.get(i).isEmpty()) {
        double[] logs = weights[i].values();
        Vectors.combine(frame[i], noises[i], drifted[i], Vectors.ones(width));
        sites.get(i).addLogDensity(frame, logs);
        weights[i] = LogWeights.of(logs, 0);
        logLikelihood += weights[i].logTotal();
      }
    }
    return logLikelihood;
  }

  /** Draws a whole noise from the last run, each component given the one after it. */
  double[] simulateBackward(RandomStream random) {
    double[] noise = new double[noises.length];
    for (int i = noise.length - 1; i >= 0; i--) {
      LogWeights chances = weights[i];
      if (i + 1 < noise.length && chain.links()[i + 1] != 0) {
        double[] logs = chances.values();
        for (int j = 0; j < width; j++) {
          double white =
              (noise[i + 1] - chain.links()[i + 1] * noises[i][j]) / chain.deviations()[i + 1];
          logs[j] -= 0.5 * white * white;
        }
        chances = LogWeights.of(logs, 0);
      }
      noise[i] = noises[i][random.pick(chances.relative())];
    }
    return noise;
  }
}
