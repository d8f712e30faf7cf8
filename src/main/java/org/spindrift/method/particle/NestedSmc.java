package org.spindrift.method.particle;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.spindrift.math.DivergenceException;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.random.Draws;
import org.spindrift.math.random.RandomStream;
import org.spindrift.method.Filter;
import org.spindrift.method.Lag;
import org.spindrift.method.LogWeights;
import org.spindrift.method.LostMembers;
import org.spindrift.method.MethodContext;
import org.spindrift.method.Problem;
import org.spindrift.observation.Observations;
import org.spindrift.settings.Key;
import org.spindrift.settings.Kind;

/**
 * Nested SMC (Naesseth, Lindsten and Schön 2015). For each parent an inner filter runs along the
 * components. Its likelihood estimate stands in for p(y | parent), and backward simulation through
 * it for a draw of p(x | parent, y). The pair is properly weighted, so the outer filter is a fully
 * adapted one whose likelihood stays unbiased.
 *
 * <p>No inner filter is stored. Offspring carry their parent's number, which keys its random
 * stream, and run it again wherever resampling has put them.
 *
 * @param width the number of inner particles
 */
public record NestedSmc(int width) implements Proposal {
  public static final Kind<MethodContext, Filter<?>> KIND =
      new Kind<>(
          "nested-smc",
          "a fully adapted filter whose proposal is an inner filter along the components",
          Key.join(
              Lag.KEYS,
              Key.of("members", "100", "number of outer particles"),
              Key.of("inner", "100", "number of inner particles for each outer one"),
              Key.of("resample-below", "1", ParticleFilter.RESAMPLE_BELOW),
              ParticleFilter.RESAMPLING,
              ParticleFilter.GENEALOGY),
          (method, context) ->
              ParticleFilter.read(
                  method, context, new NestedSmc(method.whole("inner", 1, 10_000_000))));

  @Override
  public Optional<String> refusal(Problem problem) {
    Covariance noise = problem.typical().noise();
    if (noise.isZero()) {
      return Optional.of(
          "needs model noise, which is what its inner particles draw; set model.noise above 0");
    }
    return conditions(noise)
        ? BlockObservations.refusal(problem.observationModel(), 1)
        : Optional.of(
            "needs noise that is diagonal, or has a tridiagonal inverse, between two observations;"
                + " change model.noise, or use type = block-particle");
  }

  @Override
  public boolean looksAhead() {
    return true;
  }

  @Override
  public boolean conditions(Covariance noise) {
    return MarkovNoise.of(noise).isPresent();
  }

  @Override
  public double matrices(Problem problem) {
    return 3.0 * width * problem.dimension();
  }

  @Override
  public Moves moves(Input input) {
    Covariance noise = input.transition().noise();
    MarkovNoise chain =
        MarkovNoise.of(noise)
            .orElseThrow(() -> new DivergenceException("the noise of this gap is not a chain"));
    List<Observations> sites = BlockObservations.of(input.observations(), 0, noise.size(), 1);
    return new NestedMoves(input, chain, sites, width);
  }

  private record NestedMoves(Input input, MarkovNoise chain, List<Observations> sites, int width)
      implements Moves {
    @Override
    public Particles lookAhead(int index, Particles block) {
      InnerFilter filter = new InnerFilter();
      double[] numbers = Ancestry.counting(input.split().start(index), block);
      double[] logs = block.weights().values();
      for (int j = 0; j < logs.length; j++) {
        logs[j] += filter.run(Rows.column(block.states(), j), (int) numbers[j]);
      }
      Particles weighted = block.with(block.states(), LogWeights.of(logs, 0)).losing(filter.lost);
      return weighted.withHistory(Rows.stack(block.history(), numbers));
    }

    @Override
    public Particles propose(int index, Particles block, double[][] states) {
      InnerFilter filter = new InnerFilter();
      RandomStream random = input.draws().stream(Draws.Purpose.PROPOSAL, index);
      int last = block.history().length - 1;
      double[] numbers = block.history()[last];
      for (int j = 0; j < numbers.length; j++) {
        if (j == 0 || numbers[j] != numbers[j - 1]) {
          filter.run(Rows.column(block.states(), j), (int) numbers[j]);
        }
        filter.addBackwardDraw(states, j, random);
      }
      input.transition().bounds().clip(states);
      return block.with(states, block.weights()).withHistory(Arrays.copyOf(block.history(), last));
    }

    /** A bootstrap filter for one parent's noise, with the components in the place of time. */
    private final class InnerFilter {
      private final double[][] noises = Rows.zeros(sites.size(), width);
      private final LogWeights[] weights = new LogWeights[sites.size()];
      private final double[][] frame = BlockObservations.frame(sites.size(), width);
      private LostMembers lost = LostMembers.NONE;

      /** Returns the log of an unbiased estimate of p(y | forecast). */
      double run(double[] forecast, int parent) {
        RandomStream random = input.draws().stream(Draws.Purpose.INNER, parent);
        double logLikelihood = 0;
        for (int i = 0; i < forecast.length; i++) {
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
          Vectors.affine(frame[i], noises[i], 1, forecast[i]);
          input.transition().bounds().slice(i, i + 1).clip(new double[][] {frame[i]});
          BlockObservations.Weighed weighed = BlockObservations.weigh(sites.get(i), frame);
          weights[i] = weighed.weights();
          lost = lost.plus(weighed.lost());
          logLikelihood += sites.get(i).isEmpty() ? 0 : weights[i].logTotal();
        }
        return logLikelihood;
      }

      /** Adds a noise from the last run to a particle, each component given the one after it. */
      void addBackwardDraw(double[][] states, int particle, RandomStream random) {
        double drawn = 0;
        for (int i = noises.length - 1; i >= 0; i--) {
          LogWeights backward = weights[i];
          if (i + 1 < noises.length && chain.links()[i + 1] != 0) {
            double[] logs = backward.values();
            for (int j = 0; j < width; j++) {
              double white =
                  (drawn - chain.links()[i + 1] * noises[i][j]) / chain.deviations()[i + 1];
              logs[j] -= 0.5 * white * white;
            }
            backward = LogWeights.of(logs, 0);
          }
          drawn = noises[i][random.pick(backward.relative())];
          states[i][particle] += drawn;
        }
      }
    }
  }

  /**
   * Normal noise in which each component depends on the one before alone: wᵢ = aᵢwᵢ₋₁ + sᵢε. That
   * is a diagonal covariance, or one with a tridiagonal inverse.
   *
   * @param links the aᵢ
   * @param deviations the sᵢ
   */
  private record MarkovNoise(double[] links, double[] deviations) implements Serializable {
    /** How far typed decimals may be from a chain, as a share of a component's deviation. */
    private static final double TYPING = 1e-6;

    /** In a chain, each row of the root is a multiple of the row above, but for the diagonal. */
    static Optional<MarkovNoise> of(Covariance noise) {
      int n = noise.size();
      MarkovNoise chain = new MarkovNoise(new double[n], new double[n]);
      Arrays.setAll(chain.deviations, noise.root()::pivot);
      if (noise.isDiagonal()) {
        return Optional.of(chain);
      }
      double[][] root = noise.root().dense();
      double[] variances = noise.variances();
      for (int i = 1; i < n; i++) {
        chain.links[i] =
            variances[i - 1] == 0 ? 0 : Vectors.dot(root[i], root[i - 1]) / variances[i - 1];
        double[] rest = Vectors.plus(root[i], -chain.links[i], root[i - 1]);
        rest[i] = 0;
        if (Vectors.dot(rest, rest) > TYPING * TYPING * variances[i]
            || (chain.links[i] != 0 && chain.deviations[i] == 0)) {
          return Optional.empty();
        }
      }
      return Optional.of(chain);
    }
  }
}
