package org.spindrift.method;

import java.util.BitSet;
import java.util.Optional;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Workspace;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.Law;

/** Any method, shown only some of the sensors' values. */
public record Selective<B>(Filter<B> inner, BitSet ignored) implements Filter<B> {
  @Override
  public Optional<String> refusal(Problem problem) {
    return inner.refusal(problem);
  }

  @Override
  public Cost cost(Problem problem) {
    return inner.cost(problem);
  }

  @Override
  public Likelihood likelihood() {
    return inner.likelihood();
  }

  @Override
  public boolean smooths() {
    return inner.smooths();
  }

  @Override
  public Filter<?> unsmoothed() {
    return new Selective<>(inner.unsmoothed(), ignored);
  }

  @Override
  public boolean isTiled() {
    return inner.isTiled();
  }

  @Override
  public B start(Law prior, Workspace workspace, Draws draws) {
    return inner.start(prior, workspace, draws);
  }

  @Override
  public Step<B> assimilate(B belief, Cycle cycle) {
    return inner.assimilate(belief, cycle);
  }

  @Override
  public Blocks<double[][]> save(B belief) {
    return inner.save(belief);
  }

  @Override
  public B restore(Blocks<double[][]> saved) {
    return inner.restore(saved);
  }
}
