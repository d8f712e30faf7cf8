package org.spindrift.method;

import java.io.Serializable;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.observation.PredictedMoments;

/**
 * Where some members have no value, because a formula gave NaN or overflowed.
 *
 * @param quantities the components, or the observed values, in which any of them has none
 */
public record NonFiniteMembers(BitSet members, BitSet quantities) implements Serializable {
  /** Among the members that have any weight, laid out as {@code [quantity][member]}. */
  public static NonFiniteMembers in(double[][] rows, double[] weights) {
    NonFiniteMembers found = new NonFiniteMembers(new BitSet(0), new BitSet(0));
    for (int i = 0; i < rows.length; i++) {
      if (!PredictedMoments.isValue(Math.sqrt(Vectors.dot(rows[i], rows[i])))) {
        for (int j = 0; j < rows[i].length; j++) {
          if (weights[j] > 0 && !PredictedMoments.isValue(rows[i][j])) {
            found.members.set(j);
            found.quantities.set(i);
          }
        }
      }
    }
    return found;
  }

  /** Among all the members. */
  public static NonFiniteMembers in(double[][] rows) {
    return in(rows, Vectors.ones(rows.length == 0 ? 0 : rows[0].length));
  }

  /** The same for the layout {@code [member][quantity]}. */
  public static NonFiniteMembers inMembers(double[][] rows) {
    NonFiniteMembers transposed = in(rows);
    return new NonFiniteMembers(
        /* members= */ transposed.quantities, /* quantities= */ transposed.members);
  }

  public boolean isEmpty() {
    return members.isEmpty();
  }

  public int count() {
    return members.cardinality();
  }

  /** With the members numbered from {@code first}. */
  public NonFiniteMembers from(int first) {
    return new NonFiniteMembers(bits(members.stream().map(j -> first + j)), quantities);
  }

  public NonFiniteMembers union(NonFiniteMembers other) {
    return new NonFiniteMembers(union(members, other.members), union(quantities, other.quantities));
  }

  /**
   * For each of so many members, the one whose state it is to take: itself, unless it has no value.
   * The copies are spread evenly over the survivors, of which there must be one.
   */
  public int[] donors(int size) {
    int[] donors = IntStream.range(0, size).toArray();
    int[] survivors = IntStream.range(0, size).filter(j -> !members.get(j)).toArray();
    int[] lost = members.stream().toArray();
    for (int k = 0; k < lost.length; k++) {
      donors[lost[k]] = survivors[(int) ((k + 0.5) * survivors.length / lost.length)];
    }
    return donors;
  }

  static BitSet union(BitSet first, BitSet second) {
    return bits(IntStream.concat(first.stream(), second.stream()));
  }

  static BitSet bits(IntStream indices) {
    return indices.collect(BitSet::new, BitSet::set, BitSet::or);
  }
}
