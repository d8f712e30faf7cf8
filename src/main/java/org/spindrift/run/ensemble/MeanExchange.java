package org.spindrift.run.ensemble;

import java.util.List;
import java.util.function.IntFunction;
import org.spindrift.blocks.Exchange;
import org.spindrift.math.statistics.MemberSlices;
import org.spindrift.method.ComponentMoments;
import org.spindrift.run.ensemble.MemberExchange.Run;

/** Joins the means of all blocks in one block, as one member. */
record MeanExchange() implements Exchange<ComponentMoments, Run, MemberSlices> {
  @Override
  public int count() {
    return 1;
  }

  @Override
  public int[] destinations(int from) {
    return new int[] {0};
  }

  @Override
  public IntFunction<Run> open(int from, ComponentMoments block) {
    return to -> new Run(block.first(), block.moments().mean());
  }

  @Override
  public MemberSlices receive(int to, List<Run> messages) {
    return MemberExchange.joined(messages);
  }
}
