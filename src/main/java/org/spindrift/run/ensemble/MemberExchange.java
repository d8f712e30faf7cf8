package org.spindrift.run.ensemble;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.spindrift.blocks.Exchange;
import org.spindrift.math.statistics.MemberSlices;
import org.spindrift.method.ComponentEstimate.Part;
import org.spindrift.settings.InputException;

/** Turns blocks with every member of some components into a block with all of each member. */
record MemberExchange(int count)
    implements Exchange<List<Part>, List<MemberExchange.Run>, MemberSlices> {
  /** One member's components from {@code first} on. */
  record Run(int first, double[] values) implements Serializable {}

  @Override
  public int[] destinations(int from) {
    return IntStream.range(0, count).toArray();
  }

  @Override
  public IntFunction<List<Run>> open(int from, List<Part> parts) {
    return member ->
        parts.stream().map(part -> new Run(part.first(), member(part, member))).toList();
  }

  private double[] member(Part part, int member) {
    if (part.members().length != count) {
      throw new InputException(
          "output.ensemble has files for %d members, and a method has %d; remove its key members",
          count, part.members().length);
    }
    return part.members()[member];
  }

  @Override
  public MemberSlices receive(int to, List<List<Run>> messages) {
    return joined(messages.stream().flatMap(List::stream).toList());
  }

  /** The one member that these runs make up. */
  static MemberSlices joined(List<Run> unordered) {
    List<Run> runs =
        unordered.stream()
            .filter(run -> run.values.length > 0)
            .sorted(Comparator.comparingInt(Run::first))
            .toList();
    int[] starts = new int[runs.size() + 1];
    for (int k = 0; k < runs.size(); k++) {
      if (runs.get(k).first != starts[k]) {
        throw new IllegalStateException("the parts of an estimate do not meet at " + starts[k]);
      }
      starts[k + 1] = starts[k] + runs.get(k).values.length;
    }
    return new MemberSlices(
        starts, List.<double[][]>of(runs.stream().map(Run::values).toArray(double[][]::new)));
  }
}
