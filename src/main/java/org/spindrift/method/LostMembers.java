package org.spindrift.method;

import java.io.Serializable;
import java.util.BitSet;
import org.spindrift.math.DivergenceException;
import org.spindrift.observation.Observations;

/**
 * How many members had no value in one cycle, and where.
 *
 * @param components those to which the model gave no value
 * @param entries the sensors' entries that had none
 */
public record LostMembers(int byModel, BitSet components, int bySensors, BitSet entries)
    implements Serializable {
  public static final LostMembers NONE = new LostMembers(0, new BitSet(0), 0, new BitSet(0));

  /** Too few members have a value for the run to go on. The cycle loop names the formulas. */
  public static final class AllLostException extends DivergenceException {
    private final LostMembers lost;

    public AllLostException(LostMembers lost) {
      super("too few members have a value");
      this.lost = lost;
    }

    public LostMembers lost() {
      return lost;
    }
  }

  /** Of states whose components begin with {@code first}. */
  public static LostMembers toModel(NonFiniteMembers states, int first) {
    BitSet components = NonFiniteMembers.bits(states.quantities().stream().map(i -> first + i));
    return new LostMembers(states.count(), components, 0, NONE.entries);
  }

  public static LostMembers toSensors(NonFiniteMembers predicted, Observations observations) {
    int[] all = observations.entries();
    BitSet entries = NonFiniteMembers.bits(predicted.quantities().stream().map(row -> all[row]));
    return new LostMembers(0, NONE.components, predicted.count(), entries);
  }

  public boolean isEmpty() {
    return byModel == 0 && bySensors == 0 && components.isEmpty();
  }

  public LostMembers plus(LostMembers other) {
    if (isEmpty() || other.isEmpty()) {
      return isEmpty() ? other : this;
    }
    return new LostMembers(
        byModel + other.byModel,
        NonFiniteMembers.union(components, other.components),
        bySensors + other.bySensors,
        NonFiniteMembers.union(entries, other.entries));
  }

  /** Throws unless the total weight of the other particles, given as a log, is positive. */
  public void requireSurvivors(double logTotal) {
    if (!Double.isFinite(logTotal) && !isEmpty()) {
      throw new AllLostException(this);
    }
    LogWeights.requirePositive(logTotal);
  }
}
