package org.spindrift.method.particle;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.spindrift.math.DivergenceException;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.random.Draws;
import org.spindrift.math.random.RandomStream;
import org.spindrift.method.Filter;
import org.spindrift.method.Lag;
import org.spindrift.method.LogWeights;
import org.spindrift.method.MethodContext;
import org.spindrift.method.Problem;
import org.spindrift.observation.Observations;
import org.spindrift.settings.Key;
import org.spindrift.settings.Kind;

/**
 * Nested SMC (Naesseth, Lindsten and Schön). For each parent an inner filter runs along the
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
                  method, context, new NestedSmc(method.whole("inner", 1, 10_000_000)), 0));

  @Override
  public Optional<String> refusal(Problem problem) {
    if (!problem.model().bounds().isEmpty()) {
      return Optional.of("cannot keep to model.bounds; use type = block-particle");
    }
    Covariance noise = problem.typical().noise();
    if (noise.isZero()) {
      return Optional.of(
          "needs model noise, which is what its inner particles draw; set model.noise above 0");
    }
    return guides(noise)
        ? BlockObservations.fault(problem.observationModel(), 1).map(fault -> "needs " + fault)
        : Optional.of(
            "needs noise that is diagonal, or has a tridiagonal inverse, between two observations;"
                + " change model.noise, or use type = block-particle");
  }

  @Override
  public boolean looksAhead() {
    return true;
  }

  @Override
  public boolean guides(Covariance noise) {
    return MarkovNoise.of(noise).isPresent();
  }

  @Override
  public double matrices(Problem problem) {
    return 3.0 * width * problem.dimension();
  }

  @Override
  public Moves moves(ProposalInput input) {
    return new NestedMoves(
        input,
        MarkovNoise.of(input.transition().noise())
            .orElseThrow(() -> new DivergenceException("the noise of this gap is not a chain")),
        BlockObservations.of(input.observations(), 0, input.transition().noise().size(), 1),
        width);
  }

  private record NestedMoves(
      ProposalInput input, MarkovNoise chain, List<Observations> sites, int width)
      implements Moves {
    private InnerFilter filter() {
      return new InnerFilter(chain, sites, width);
    }

    private double run(InnerFilter filter, Particles block, int particle, double number) {
      return filter.run(
          Rows.column(block.states(), particle),
          input.draws().stream(Draws.Purpose.INNER, (int) number));
    }

    @Override
    public Particles lookAhead(int index, Particles block) {
      InnerFilter filter = filter();
      double[] numbers = Ancestry.counting(input.split().start(index), block);
      double[] logs = block.weights().values();
      for (int j = 0; j < logs.length; j++) {
        logs[j] += run(filter, block, j, numbers[j]);
      }
      return block
          .with(block.states(), LogWeights.of(logs, 0))
          .withHistory(Rows.stack(block.history(), numbers));
    }

    @Override
    public Particles propose(int index, Particles block, double[][] states) {
      InnerFilter filter = filter();
      RandomStream random = input.draws().stream(Draws.Purpose.PROPOSAL, index);
      int last = block.history().length - 1;
      double[] numbers = block.history()[last];
      for (int j = 0; j < numbers.length; j++) {
        if (j == 0 || numbers[j] != numbers[j - 1]) {
          run(filter, block, j, numbers[j]);
        }
        double[] noise = filter.simulateBackward(random);
        for (int i = 0; i < noise.length; i++) {
          states[i][j] += noise[i];
        }
      }
      return block.with(states, block.weights()).withHistory(Arrays.copyOf(block.history(), last));
    }
  }
}
